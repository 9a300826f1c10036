#include "nc/gcode/tool_codes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

/// Reads an F or S word. One so small that its reciprocal would pass the limit counts as 0.
double take_rate(Block& block, char letter) {
    const double rate = block.take(letter);
    if (rate < 0 || rate > max_rate)
        throw ParseError("{}{:g} is out of range; give a rate from 0 to {:g}", letter, rate,
                         max_rate);
    return rate < 1 / max_rate ? 0 : rate;
}

FeedMode feed_mode_of(GCode code) {
    if (code == 93_g) return FeedMode::inverse_time;
    return code == 95_g ? FeedMode::per_turn : FeedMode::per_minute;
}

}  // namespace

void ToolCodes::update(Block& block) {
    if (const auto code = block.code(ModalGroup::feed_mode)) feed_mode_ = feed_mode_of(*code);
    if (block.has('S')) {
        controller_.spindle().speed_rpm = take_rate(block, 'S');
        controller_.spindle().is_speed_given = true;
    }
    if (block.has('T')) controller_.select_tool(block.take_whole('T', 0, max_tool_number));
    if (!block.has('F')) return;
    if (feed_mode_ == FeedMode::inverse_time) {
        moves_per_minute_ = take_rate(block, 'F');
    } else {
        feed_mm_ = take_rate(block, 'F') * mm_per(modes_.units);
    }
}

FeedNumber ToolCodes::feed_number() const {
    const double value =
        feed_mode_ == FeedMode::inverse_time ? moves_per_minute_ : feed_mm_ / mm_per(modes_.units);
    return {value, feed_mode_, modes_.units};
}

bool ToolCodes::run_m_code(double code, Block& block) {
    SpindleDirection& direction = controller_.spindle().direction;
    if (code == 3 || code == 29) {
        direction = SpindleDirection::clockwise;
    } else if (code == 4) {
        direction = SpindleDirection::anticlockwise;
    } else if (code == 5 || code == 19) {
        direction = SpindleDirection::stopped;
    } else if (code == 6) {
        controller_.change_tool();
        offset_number_.reset();
        // A tool change stops the spindle, and comes before an M3 or M4 on its line.
        if (std::ranges::none_of(block.m_codes(), [](double m) { return m == 3 || m == 4; }))
            direction = SpindleDirection::stopped;
    } else if (code == 61 && block.has('Q')) {
        controller_.load_tool(block.take_whole('Q', 0, max_tool_number));
    } else {
        return false;
    }
    return true;
}

void ToolCodes::set_radius_offset(Block& block, int l_word) {
    const int number = block.take_whole('P', 0, max_tool_number);
    block.accept(letters_in("XYZABCUVWIJQ"));
    if (!block.has('R')) return;
    const double radius = modes_.take_length(block, 'R');
    l_word == 13 ? controller_.set_wear_offset(number, radius)
                 : controller_.set_radius_offset(number, radius);
}

void ToolCodes::update_compensation(Block& block) {
    const std::optional<GCode> code = block.code(ModalGroup::compensation);
    if (code) side_ = code == 40_g ? 0 : *code < 42_g ? 1 : -1;
    if (code && is_one_of(*code, {41.1_g, 42.1_g})) {
        if (!block.has('D'))
            throw ParseError("{} needs the diameter as a D word; add it", name_of(*code));
        return position_.set_compensation(modes_.normal_axis,
                                          side_ * modes_.take_length(block, 'D') / 2);
    }
    if (block.has('D')) offset_number_ = block.take_whole('D', 0, max_tool_number);
    const ReadContext& context = controller_.context();
    double radius = 0;
    if (side_ != 0 && offset_number_ != 0 && context.job.compensation != Compensation::wear) {
        radius = controller_.radius_offset(offset_number_.value_or(controller_.tool_number()));
        if (!context.job.compensation) {
            context.warnings.note(
                controller_.location(),
                fmt::format("G41 and G42 offset by the tool's radius; {}", wear_only_advice),
                {wear_only_remedy()});
        }
    }
    position_.set_compensation(modes_.normal_axis, side_ * radius);
}

}  // namespace millfield::gcode
