#include "nc/control/controller.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/support/parse_error.hpp"
#include "nc/control/compensator.hpp"

namespace millfield {

Controller::Controller(const ReadContext& context, std::string_view feed_command)
    : context_(context), feed_command_(feed_command), units_(context.job.units), crib_(context) {}

void Controller::warn(const std::string& message) const {
    context_.warnings.warn(location(), message);
}

void Controller::assume_millimetres() {
    units_ = Units::mm;
    context_.warnings.note(
        location(),
        "no unit has been named, so millimetres are assumed; name inches if that is wrong",
        {{Parameter::units, "inch"}});
}

int Controller::tool_number() const {
    if (loaded_tool_) return *loaded_tool_;
    return selected_tool_ ? *selected_tool_ : crib_.first_number();
}

double Controller::radius_offset(int number) {
    const double wear = wear_offsets_.contains(number) ? wear_offsets_.at(number) : 0;
    if (radius_offsets_.contains(number)) return radius_offsets_.at(number) + wear;
    crib_.adopt_suggestion(tool_number());
    // Many shops keep tool 1's radius in offset 21 or 51, so a number that names no tool means the
    // one in use.
    std::optional<Tool> tool = crib_.tool(number, units());
    if (!tool) tool = crib_.tool(tool_number(), units());
    if (tool) return tool->diameter / 2 + wear;
    throw ParseError(
        {{Parameter::tool, fmt::format("{}=flat:6", tool_number())}, wear_only_remedy()},
        "the diameter of tool {} is needed here; define the tool, or {}", tool_number(),
        wear_only_advice);
}

void Controller::prepare_tool(bool will_feed) {
    MoveSetting& setting = next_move_.setting;
    setting.tool = tool_number();
    setting.cutter = crib_.cutter_for(setting.tool, will_feed, units());
}

void Controller::prepare_moves(const FeedRate& feed, bool will_feed) {
    prepare_tool(will_feed);
    MoveSetting& setting = next_move_.setting;
    const bool is_timed = feed.mode == FeedMode::inverse_time;
    setting.spindle_rpm = static_cast<int>(spindle_.direction) * spindle_.speed_rpm;
    setting.has_manual_speed = spindle_.direction != SpindleDirection::stopped &&
                               spindle_.speed_rpm == 0 && !spindle_.is_speed_given;
    setting.feed_mm_min =
        is_timed ? 0 : feed.value * (feed.mode == FeedMode::per_turn ? spindle_.speed_rpm : 1);
    setting.duration_s = is_timed && feed.value > 0 ? 60 / feed.value : 0;
    if (will_feed && setting.feed_mm_min == 0 && setting.duration_s == 0)
        warn(fmt::format("a feed move comes before any {}, and adds nothing to the cycle time",
                         feed_command_));
}

void Controller::prepare_tapping(double pitch) {
    prepare_tool(true);
    next_move_.setting.feed_mm_min = std::min(std::abs(pitch) * spindle_.speed_rpm, max_rate);
}

}  // namespace millfield
