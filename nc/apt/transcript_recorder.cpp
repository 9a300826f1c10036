#include "nc/apt/transcript_recorder.hpp"

#include <utility>

#include "nc/apt/record.hpp"

namespace millfield::apt {
namespace {

class RecordScribe {
public:
    explicit RecordScribe(Units units) : feed_{.units = units} {}

    [[nodiscard]] LineUse use_of(const Record& record) {
        LineUse use;
        use.has_run = true;
        use.sets_feed = record.major == "FEDRAT";
        use.ends_program = record.major == "FINI";
        use.is_barrier = record.major == "OPSKIP" || record.major == "INSERT";
        if (use.sets_feed) note_feed(record);
        note_modes(record);
        use.feed = feed_;
        use.hold = hold();

        const bool ends_circle = record.major == "GOTO" && circle_ == previous_ && circle_ != 0;
        use.apt = {ends_circle ? circle_ : record.line, record.last_line, fedrat_,
                   fedrat_ == (ends_circle ? before_circle_ : previous_)};
        use.can_split = record.major == "GOTO" && record.numbers.size() <= 6 &&
                        (circle_ == 0 || (ends_circle && circle_repeats_));
        note_motion(record);
        previous_ = record.line;
        return use;
    }

private:
    void note_feed(const Record& record) {
        feed_.value = std::abs(record.numbers.at(0));
        // New records are copies of this one with another number.
        const bool is_simple = record.numbers.size() == 1 && record.last_line == record.line;
        fedrat_ = is_simple ? record.line : 0;
    }

    void note_modes(const Record& record) {
        const bool off = record.has("OFF") || record.has("NOMORE");
        if (record.major == "CYCLE") in_cycle_ = !off;
        if (record.major == "OPSKIP") skippable_ = !off;
        if (record.major == "CUTCOM") {
            compensates_ = !off;
            off_contour_ = off_contour_ || compensates_;
        }
        if (record.major != "UNITS" && record.major != "UNIT") return;
        const Units units = record.text.starts_with("MM") ? Units::mm : Units::inch;
        if (std::exchange(feed_.units, units) != units) fedrat_ = 0;
    }

    void note_motion(const Record& record) {
        if (record.major == "CIRCLE" || record.major == "MOVARC") {
            circle_ = record.line;
            before_circle_ = previous_;
            circle_repeats_ =
                record.major == "CIRCLE" && record.fields.size() == record.numbers.size();
        } else if (record.major == "GOTO" || record.major == "GODLTA" ||
                   record.major.ends_with("GOFWD")) {
            circle_ = 0;
            off_contour_ = compensates_;
        }
    }

    [[nodiscard]] KeepReason hold() const {
        if (in_cycle_) return KeepReason::cycle;
        if (off_contour_) return KeepReason::compensation;
        if (skippable_) return KeepReason::skippable;
        return fedrat_ == 0 && feed_.value > 0 ? KeepReason::spelling : KeepReason::none;
    }

    FeedNumber feed_;
    /// The lines of records, or 0.
    std::uint32_t fedrat_ = 0;
    std::uint32_t previous_ = 0;
    std::uint32_t circle_ = 0;
    std::uint32_t before_circle_ = 0;
    /// The CIRCLE says nothing of its angle, so it serves for any part of itself.
    bool circle_repeats_ = false;
    bool in_cycle_ = false;
    bool skippable_ = false;
    bool compensates_ = false;
    /// Until the move that follows CUTCOM/OFF.
    bool off_contour_ = false;
};

}  // namespace

void transcribe(const SourceText& file, Units units, Transcript& transcript) {
    transcript.is_apt = true;
    transcript.lines.resize(std::ranges::count(file.text(), '\n') + 1);
    RecordScribe scribe(units);
    RecordReader records(file.text());
    while (const Record* record = records.next()) {
        if (record->is_remark) continue;
        transcript.lines[record->line] = scribe.use_of(*record);
        if (record->major == "FINI") break;
    }
}

}  // namespace millfield::apt
