#include "nc/apt/interpreter.hpp"

#include "core/support/parse_error.hpp"
#include "nc/apt/cycle_records.hpp"
#include "nc/apt/tool_records.hpp"
#include "nc/apt/transcript_recorder.hpp"
#include "nc/apt/vocabulary.hpp"
#include "nc/control/arcs.hpp"

namespace millfield::apt {
namespace {

constexpr std::size_t records_per_report = 16384;

/// A CIRCLE or MOVARC, until the point that ends it comes.
struct Circle {
    Vec3 centre;
    Vec3 normal;
    /// The angle is at least this.
    double least_rad = 0;
};

class Interpreter {
public:
    Interpreter(const SourceText& file, const ReadContext& reading)
        : reading_(reading),
          motion_(reading),
          tooling_(reading),
          units_(reading.job.units ? reading.job.units : units_of_feeds(file.text())) {
        motion_.step().setting.program =
            reading.writer.add_file(file.name(), std::ranges::count(file.text(), '\n'));
    }

    /// Returns false at the program's end.
    bool run(const Record& record) {
        motion_.step().line = record.line;
        if (record.is_remark) {
            if (record.major == "CUTTER") tooling_.run(record, where(), units());
        } else if (record.major == "GOTO") {
            go_to(pose_in(record));
        } else if (!run_motion(record) && !run_setting(record) &&
                   !tooling_.run(record, where(), units())) {
            pass_over(record);
        }
        return record.major != "FINI";
    }

    void finish() { motion_.finish(); }
    [[nodiscard]] Units units() const { return units_.value_or(Units::mm); }

private:
    [[nodiscard]] Location where() { return reading_.writer.location_of(motion_.step()); }
    [[nodiscard]] Vec3 point_in(const Record& record, std::size_t first) const {
        return mm_per(units()) * record.vector(first);
    }

    Pose pose_in(const Record& record) {
        // NX may add the point of contact and its normal.
        if (record.numbers.size() % 3 != 0 || record.numbers.empty() ||
            record.fields.size() > record.numbers.size()) {
            throw ParseError(
                "{} takes a point and perhaps the tool's axis, as three or six numbers; mend it",
                record.major);
        }
        if (record.numbers.size() > 3) axis_ = record.direction(3);
        return {point_in(record, 0), axis_};
    }

    void prepare(bool feeds) {
        if (!units_) {
            reading_.assume_millimetres(motion_.step());
            units_ = Units::mm;
        }
        MoveSetting& setting = motion_.step().setting;
        const Feed feed = cycle_ ? cycle_feed_.value_or(feed_) : feed_;
        setting.feed_mm_min = feed.mm * (feed.per_turn ? std::abs(setting.spindle_rpm) : 1);
        tooling_.prepare(setting, feeds, units());
        if (feeds && setting.feed_mm_min == 0)
            reading_.warn(
                motion_.step(),
                "a feed move comes before any FEDRAT, and adds nothing to the cycle time");
    }

    void go_to(const Pose& pose) {
        const bool rapid = std::exchange(rapid_, false);
        prepare(!rapid || cycle_);
        // Between set-ups it is the postprocessor that takes the tool clear and turns the part.
        if (std::exchange(new_setup_, false) && (rapid || cycle_) &&
            pose.axis != motion_.here().axis)
            motion_.lose_place();
        if (cycle_) {
            reading_.writer.path().dwell_s += cycle_->dwell_s;
            return cycle_->make_hole(pose, motion_);
        }
        const std::optional<Circle> circle = std::exchange(circle_, std::nullopt);
        const bool curves = circle && motion_.knows_place();
        motion_.go(pose, rapid && !curves, curves ? arc_to(pose.tip, *circle) : std::nullopt);
    }

    [[nodiscard]] std::optional<Arc> arc_to(const Vec3& end, const Circle& circle) const {
        std::optional<Arc> arc = arc_about(
            {motion_.here().tip, end, circle.normal, rounding_in(units())}, circle.centre);
        // Rounding to six decimals may leave the end of a full circle a hair past its start. With
        // NX's four, the same hair is a real move.
        if (arc && arc->angle_rad * (end - circle.centre).norm() < 5e-6)
            arc->angle_rad += full_turn_rad;
        if (arc)
            arc->angle_rad +=
                full_turn_rad *
                std::max(std::ceil((circle.least_rad - arc->angle_rad) / full_turn_rad), 0.0);
        return arc;
    }

    void start_circle(const Record& record) {
        const double least_deg = std::max(record.after({"TIMES"}).value_or(0) * 360 - 359.9,
                                          std::abs(record.after({"ANGLE"}).value_or(0)) - 1);
        const double turns = std::min<double>(least_deg / 360, most_turns);
        circle_ = {point_in(record, 0), (from_nx_ ? -1 : 1) * record.direction(3),
                   turns * full_turn_rad};
    }

    /// CATIA's arc: TLON,GOFWD/(CIRCLE/centre,radius),ON,(LINE/centre,end), after an INDIRV.
    void go_forward(const Record& record) {
        if (!record.has("CIRCLE") || !record.has("LINE") || !heading_) {
            throw ParseError(
                "GOFWD is understood only along a CIRCLE to a LINE, after INDIRV; have the CAM "
                "system write GOTO points");
        }
        record.require(10);
        const Vec3 centre = point_in(record, 0);
        const Vec3 normal = (motion_.here().tip - centre).cross(*heading_);
        if (normal.norm() < 1e-9) throw ParseError("INDIRV does not run along the circle; mend it");
        circle_ = {centre, std::abs(normal.normalized().dot(axis_)) > 1 - 1e-8
                               ? Vec3(std::copysign(1.0, normal.dot(axis_)) * axis_)
                               : normal.normalized()};
        go_to({point_in(record, record.numbers.size() - 3), axis_});
    }

    void run_cycle(const Record& record) {
        if (record.has("OFF") || record.has("NOMORE")) {
            if (cycle_) last_cycle_ = std::exchange(cycle_, std::nullopt);
        } else if (record.text == "ON") {
            cycle_ = last_cycle_;
        } else if (record.text != "INIT") {
            cycle_ = Cycle::of(record, mm_per(units()));
            cycle_feed_ = feed_named_in(record, mm_per(units()));
        }
    }

    bool run_motion(const Record& record) {
        const std::string_view major = record.major;
        if (major == "RAPID") {
            rapid_ = true;
        } else if (major == "CIRCLE" || major == "MOVARC") {
            start_circle(record);
        } else if (major == "FROM" || major == "GOHOME" || major == "RETRCT") {
            motion_.lose_place();
            rapid_ = true;
            if (!record.numbers.empty() && major != "RETRCT") go_to(pose_in(record));
        } else if (major == "GODLTA") {
            const Vec3 way = record.numbers.size() == 1
                                 ? Vec3(record.numbers[0] * mm_per(units()) * axis_)
                                 : point_in(record, 0);
            go_to({motion_.here().tip + way, axis_});
        } else if (major == "INDIRV") {
            heading_ = record.direction(0);
        } else if (major.starts_with("TLON") && major.ends_with("GOFWD")) {
            go_forward(record);
        } else if (major == "CYCLE") {
            run_cycle(record);
        } else {
            return run_orientation(record);
        }
        return true;
    }

    /// Points are in the world frame whatever CSYS and MSYS say, but they mark a new set-up.
    bool run_orientation(const Record& record) {
        if (record.major == "TLAXIS") {
            axis_ = record.direction(0);
        } else if (record.major == "CSYS") {
            record.require(12);
            const Vec3 up(record.numbers[2], record.numbers[6], record.numbers[10]);
            if (up.norm() > 0.5) axis_ = up.normalized();
        } else if (record.major != "MSYS") {
            from_nx_ = from_nx_ || record.major == "TOOL PATH" || record.major == "TLDATA";
            return false;
        }
        new_setup_ = true;
        return true;
    }

    void set_spindle(const Record& record) {
        const bool stops = record.has("OFF") || record.has("ORIENT");
        if (!stops && !record.numbers.empty())
            speed_rpm_ = std::abs(record.numbers[0]) * (record.has("CCLW") ? -1 : 1);
        motion_.step().setting.spindle_rpm = stops ? 0 : speed_rpm_;
    }

    void set_compensation(const Record& record) {
        const double side = record.has("LEFT") ? 1 : record.has("RIGHT") ? -1 : 0;
        const bool offsets = side != 0 && reading_.job.compensation == Compensation::tool;
        if (offsets || record.has("OFF"))
            motion_.set_compensation(offsets ? side * tooling_.radius(units()) : 0);
    }

    bool run_setting(const Record& record) {
        const std::string_view major = record.major;
        if (major == "FEDRAT") {
            record.require(1);
            const Feed unnamed{std::abs(record.numbers[0]) * mm_per(units()), feed_.per_turn};
            feed_ = feed_named_in(record, mm_per(units())).value_or(unnamed);
            rapid_ = false;
        } else if (major == "SPINDL") {
            set_spindle(record);
        } else if (major == "UNITS" || major == "UNIT") {
            if (!record.text.starts_with("MM") && !record.text.starts_with("IN"))
                throw ParseError("the unit must be MM or INCHES");
            units_ = record.text.starts_with("MM") ? Units::mm : Units::inch;
        } else if (major == "CUTCOM") {
            set_compensation(record);
        } else if (major == "DELAY" && !record.numbers.empty()) {
            reading_.writer.path().dwell_s += std::abs(record.numbers[0]);
        } else {
            return false;
        }
        return true;
    }

    void pass_over(const Record& record) {
        if (const std::optional<std::string> doubt = doubt_about(record))
            reading_.warn(motion_.step(), *doubt);
        const Box block(Vec3::Zero(), stock_size_in(record) * mm_per(units()));
        if (validate(Stock(block))) return;
        reading_.writer.path().stock = {
            std::nullopt, block.transformed(reading_.writer.part_from_work()).sizes(), where()};
    }

    const ReadContext& reading_;
    ToolMotion motion_;
    Tooling tooling_;
    std::optional<Units> units_;
    Vec3 axis_ = Vec3::UnitZ();
    Feed feed_;
    double speed_rpm_ = 0;
    bool rapid_ = false;
    bool new_setup_ = false;
    /// NX's arcs turn clockwise about their vector, and everyone else's the other way.
    bool from_nx_ = false;
    std::optional<Circle> circle_;
    std::optional<Vec3> heading_;
    std::optional<Cycle> cycle_;
    std::optional<Cycle> last_cycle_;
    std::optional<Feed> cycle_feed_;
};

}  // namespace

void run_program(const SourceText& file, const ReadContext& reading) {
    Interpreter interpreter(file, reading);
    const Units first_units = interpreter.units();
    RecordReader records(file.text());
    std::size_t reported = file.text().size();
    for (std::size_t count = 1; const Record* record = records.next(); ++count) {
        if (count % records_per_report == 0) {
            const std::size_t read =
                std::exchange(reported, records.bytes_left()) - records.bytes_left();
            reading.progress.advance(static_cast<double>(read) /
                                     static_cast<double>(file.text().size()));
        }
        try {
            if (record->line > reading.until.value_or(record->line) || !interpreter.run(*record))
                break;
        } catch (const ParseError& fault) {
            throw InputError({file.name(), record->line}, fault.what());
        }
    }
    interpreter.finish();
    if (reading.transcript != nullptr) transcribe(file, first_units, *reading.transcript);
}

}  // namespace millfield::apt
