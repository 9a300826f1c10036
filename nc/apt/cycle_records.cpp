#include "nc/apt/cycle_records.hpp"

#include "core/support/parse_error.hpp"

namespace millfield::apt {
namespace {

struct FeedWord {
    std::string_view word;
    /// 0 for the file's own unit.
    double mm_per_unit;
    bool per_turn;
};

constexpr std::array<FeedWord, 6> feed_words = {{{"MMPM", 1, false},
                                                 {"IPM", mm_per_inch, false},
                                                 {"MMPR", 1, true},
                                                 {"IPR", mm_per_inch, true},
                                                 {"PERMIN", 0, false},
                                                 {"PERREV", 0, true}}};

bool is_feed_word(std::string_view word) {
    return std::ranges::count(feed_words, word, &FeedWord::word) > 0;
}

/// The field with the feed, which may stand on either side of its word. The one before belongs to
/// the feed unless it is the first number of a cycle, or follows a word of its own.
std::optional<std::size_t> feed_field(const Record& record, std::size_t word) {
    const auto is_number = [&](std::size_t i) {
        return i < record.fields.size() && record.fields[i].word.empty();
    };
    const bool before =
        is_number(word - 1) && (word == 1 || is_number(word - 2) || !is_number(word + 1));
    if (before) return word - 1;
    return is_number(word + 1) ? std::optional(word + 1) : std::nullopt;
}

/// In the old form, CYCLE/DRILL,depth,feed,IPM,clearance, these have no words of their own.
std::vector<double> unnamed_numbers(const Record& record) {
    std::vector<double> numbers;
    std::optional<std::size_t> feed;
    for (std::size_t i = 0; i < record.fields.size(); ++i) {
        if (is_feed_word(record.fields[i].word)) feed = feed_field(record, i);
    }
    for (std::size_t i = 1; i < record.fields.size() && record.fields[1].word.empty(); ++i) {
        const std::string_view before = record.fields[i - 1].word;
        const bool named = i > 1 && !before.empty() && !is_feed_word(before);
        if (record.fields[i].word.empty() && feed != i && !named)
            numbers.push_back(record.fields[i].number);
    }
    return numbers;
}

}  // namespace

std::optional<Feed> feed_named_in(const Record& record, double mm_per_unit) {
    for (std::size_t i = 0; i < record.fields.size(); ++i) {
        const auto* unit = std::ranges::find(feed_words, record.fields[i].word, &FeedWord::word);
        const std::optional<std::size_t> field =
            unit != feed_words.end() ? feed_field(record, i) : std::nullopt;
        if (!field) continue;
        return Feed{std::abs(record.fields[*field].number) *
                        (unit->mm_per_unit > 0 ? unit->mm_per_unit : mm_per_unit),
                    unit->per_turn};
    }
    return std::nullopt;
}

Cycle Cycle::of(const Record& record, double mm_per_unit) {
    const std::vector<double> unnamed = unnamed_numbers(record);
    const auto size = [&](std::initializer_list<std::string_view> words,
                          std::size_t place = SIZE_MAX) {
        std::optional<double> value = record.after(words);
        if (!value && place < unnamed.size()) value = unnamed[place];
        return value ? std::optional(std::abs(*value) * mm_per_unit) : std::nullopt;
    };
    const std::optional<double> depth = size({"FEDTO", "DEPTH"}, 0);
    if (!depth) throw ParseError("the cycle has no depth; give it as FEDTO or DEPTH");
    const double peck = size({"1STPECK", "STEP", "INCR"}).value_or(0);
    const double later_pecks = size({"SUBPECK"}).value_or(0);
    return {.depth = *depth,
            .clearance = size({"RAPTO", "CLEAR"}, 1).value_or(0),
            .retract = size({"RTRCTO", "RETURN"}),
            .pecking = {peck, later_pecks > 0 ? peck : 0, later_pecks, !record.has("BRKCHP")},
            .feeds_out = record.has("TAP") || record.has("REAM") || record.has("BORE"),
            .dwell_s = std::abs(record.after({"DWELL"}).value_or(0))};
}

/// The tool comes over the hole at the height that it has, so that it never drags across the part.
void Cycle::make_hole(const Pose& top, ToolMotion& motion) const {
    const auto go = [&](double height, bool rapid) {
        motion.go({top.tip + height * top.axis, top.axis}, rapid);
    };
    const Pose start = motion.here();
    const double present = (start.tip - top.tip).dot(top.axis);
    const double leave = std::max(retract.value_or(clearance), clearance);
    const bool same_axis = start.axis == top.axis;
    if (same_axis && present < clearance && motion.knows_place())
        motion.go({start.tip + (clearance - present) * top.axis, top.axis}, true);
    const double approach =
        same_axis && motion.knows_place() ? std::max(present, clearance) : leave;
    if (approach > clearance) go(approach, true);
    go(clearance, true);
    pecking.drill(clearance, -depth, go);
    if (feeds_out) go(clearance, false);
    if (!feeds_out || leave > clearance) go(leave, true);
}

}  // namespace millfield::apt
