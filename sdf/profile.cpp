#include "sdf/profile.hpp"

#include <cmath>

#include "core/geometry.hpp"

namespace millfield {
namespace {

Profile straight(double radius, double rounding, double top) {
    return {.top = top,
            .core_radius = radius - rounding,
            .rounding = rounding,
            .radius = radius,
            .shoulder = rounding};
}

Profile cone(const Tool& tool, double top) {
    const double lean = radians(tool.tip_angle_deg / 2);
    return {.top = top,
            .core_radius = tool.tip_diameter / 2,
            .flank_sin = std::sin(lean),
            .flank_cos = std::cos(lean),
            .radius = tool.diameter / 2,
            .shoulder = (tool.diameter - tool.tip_diameter) / 2 / std::tan(lean)};
}

Profile tapered_ball(const Tool& tool, double top) {
    const double lean = radians(tool.taper_deg);
    const double ball = tool.diameter / 2;
    return {.top = top,
            .rounding = ball,
            .flank_sin = std::sin(lean),
            .flank_cos = std::cos(lean),
            .radius = ball / std::cos(lean) + (top - ball) * std::tan(lean),
            .shoulder = top};
}

}  // namespace

std::vector<Profile> profiles_of(const Tool& tool, double default_length) {
    const double top = tool.flute_length.value_or(tool.length.value_or(default_length));
    const double radius = tool.diameter / 2;
    switch (tool.shape) {
        case ToolShape::ball:
            return {tool.taper_deg > 0 ? tapered_ball(tool, top) : straight(radius, radius, top)};
        case ToolShape::cone: return {cone(tool, top)};
        case ToolShape::flat:
        case ToolShape::bull: break;
    }
    return {straight(radius, tool.corner_radius, top)};
}

}  // namespace millfield
