#include "nc/gcode/tool_codes.hpp"

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

constexpr double fastest = 1e9;

double take_rate(Block& block, char letter) {
    const double rate = block.take(letter);
    if (rate < 0 || rate > fastest)
        throw ParseError("{}{:g} is out of range; give a rate from 0 to {:g}", letter, rate,
                         fastest);
    return rate < 1 / fastest ? 0 : rate;
}

}  // namespace

void Tooling::update(Block& block) {
    if (const auto code = block.code(Group::feed_mode)) feed_mode_ = *code;
    if (block.has('S')) speed_rpm_ = take_rate(block, 'S');
    if (block.has('T')) selected_ = block.take_whole('T', 0, max_tool_number);
    if (!block.has('F')) return;
    if (feed_mode_ == 93_g) {
        moves_per_minute_ = take_rate(block, 'F');
    } else {
        feed_ = take_rate(block, 'F') * mm_per(modes_.units);
    }
}

FeedNumber Tooling::feed_number() const {
    if (feed_mode_ == 93_g) return {moves_per_minute_, FeedMode::inverse_time, modes_.units};
    return {feed_ / mm_per(modes_.units),
            feed_mode_ == 95_g ? FeedMode::per_turn : FeedMode::per_minute, modes_.units};
}

bool Tooling::run_m(double code, Block& block) {
    if (code == 3 || code == 4 || code == 5 || code == 19) {
        spindle_sense_ = code == 3 ? 1 : code == 4 ? -1 : 0;
    } else if (code == 29) {
        spindle_sense_ = 1;
    } else if (code == 6) {
        loaded_ = selected_.value_or(number());
        register_.reset();
        // A tool change stops the spindle, and comes before an M3 or M4 on its line.
        if (std::ranges::none_of(block.m_codes(), [](double m) { return m == 3 || m == 4; }))
            spindle_sense_ = 0;
    } else if (code == 61 && block.has('Q')) {
        loaded_ = block.take_whole('Q', 0, max_tool_number);
    } else {
        return false;
    }
    return true;
}

void Tooling::prepare(bool feeds) {
    PendingMove& step = carriage_.step();
    MoveSetting& setting = step.setting;
    setting.tool = number();
    setting.cutter = crib_.cutter_for(setting.tool, feeds, modes_.units);
    setting.spindle_rpm = spindle_sense_ * speed_rpm_;
    setting.feed_mm_min = feed_mode_ == 93_g ? 0 : feed_ * (feed_mode_ == 95_g ? speed_rpm_ : 1);
    setting.duration_s = feed_mode_ == 93_g && moves_per_minute_ > 0 ? 60 / moves_per_minute_ : 0;
    if (feeds && setting.feed_mm_min == 0 && setting.duration_s == 0) {
        reading_.warn(step,
                      "a feed move comes before any F word, and adds nothing to the cycle time");
    }
}

void Tooling::feed_by_pitch(double pitch) {
    MoveSetting& setting = carriage_.step().setting;
    setting.tool = number();
    setting.cutter = crib_.cutter_for(setting.tool, true, modes_.units);
    setting.feed_mm_min = std::min(std::abs(pitch) * speed_rpm_, fastest);
}

void Tooling::set_radius(Block& block, int kind) {
    const int number = block.take_whole('P', 0, max_tool_number);
    if (block.has('R')) (kind == 13 ? wear_ : radii_)[number] = modes_.take_length(block, 'R');
    block.accept(letters_in("XYZABCUVWIJQ"));
}

double Tooling::radius_of(int number) {
    const double wear = wear_.contains(number) ? wear_[number] : 0;
    if (radii_.contains(number)) return radii_[number] + wear;
    crib_.adopt_suggestion(this->number());
    // Many shops keep tool 1's radius in D21 or D51, so a D that names no tool means the one in
    // use.
    std::optional<Tool> tool = crib_.tool(number, modes_.units);
    if (!tool) tool = crib_.tool(this->number(), modes_.units);
    if (tool) return tool->diameter / 2 + wear;
    throw ParseError(
        "the diameter of tool {0} is needed here; add an option such as --tool {0}=flat:6, or "
        "--compensation wear if the program gives the tool's centre",
        this->number());
}

void Tooling::compensate(Block& block) {
    const std::optional<Code> code = block.code(Group::compensation);
    const bool by_diameter = code == 41.1_g || code == 42.1_g;
    if (code) side_ = code == 40_g ? 0 : *code < 42_g ? 1 : -1;
    if (block.has('D') && !by_diameter) register_ = block.take_whole('D', 0, max_tool_number);
    if (by_diameter && !block.has('D'))
        throw ParseError("{} needs the diameter as a D word; add it", name_of(code.value_or(0)));
    double radius = by_diameter ? modes_.take_length(block, 'D') / 2 : 0;
    if (side_ != 0 && !by_diameter && register_ != 0 &&
        reading_.job.compensation != Compensation::wear) {
        radius = radius_of(register_.value_or(number()));
        if (!reading_.job.compensation) {
            reading_.note(carriage_.step(),
                          "G41 and G42 offset by the tool's radius; add --compensation "
                          "wear if the program gives the tool's centre");
        }
    }
    carriage_.set_compensation(modes_.normal_axis, side_ * radius);
}

}  // namespace millfield::gcode
