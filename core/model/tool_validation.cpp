// Which tools can exist.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/tool.hpp"

namespace millfield {
namespace {

constexpr std::size_t most_outline_points = 200;

using Result = std::optional<ValidationError>;

bool is_size(double value) {
    return value >= 0.001 && value <= coordinate_limit;
}

ValidationError bad_size(const std::string& key) {
    return {key, fmt::format("{} must be from 0.001 to {} mm", key, coordinate_limit)};
}

Result fault_in_sizes(const Tool& tool) {
    if (!is_size(tool.diameter)) return bad_size("diameter");
    if (tool.flute_length && !is_size(*tool.flute_length)) return bad_size("flute_length");
    if (tool.length && !is_size(*tool.length)) return bad_size("length");
    if (tool.length && tool.flute_length && *tool.length < *tool.flute_length) {
        return ValidationError{"length",
                               "length runs from tip to holder: make it flute_length or more"};
    }
    for (const HolderStep& step : tool.holder) {
        if (!is_size(step.diameter) || !is_size(step.length)) {
            return ValidationError{"holder",
                                   "each holder step needs a diameter and a length above 0"};
        }
    }
    if (tool.flutes < 1) return ValidationError{"flutes", "flutes must be a whole number from 1"};
    if (std::abs(tool.helix_deg) >= 90)
        return ValidationError{"helix_deg", "helix_deg must be between -90 and 90"};
    return std::nullopt;
}

Result key_of_another_shape(const Tool& tool) {
    using enum ToolShape;
    struct Owners {
        const char* key;
        bool given;
        std::vector<ToolShape> shapes;
    };
    for (const Owners& owners :
         {Owners{"corner_radius", tool.corner_radius != 0, {bull, dovetail, tslot}},
          Owners{"tip_angle_deg", tool.tip_angle_deg != 0, {cone}},
          Owners{"tip_diameter", tool.tip_diameter != 0, {cone}},
          Owners{"taper_deg", tool.taper_deg != 0, {ball, flat, bull, dovetail}},
          Owners{"neck_diameter", tool.neck_diameter != 0, {lollipop, dovetail, tslot}},
          Owners{"profile", !tool.outline.empty(), {profile}}}) {
        if (!owners.given || std::ranges::count(owners.shapes, tool.shape) > 0) continue;
        return ValidationError{
            owners.key, fmt::format("a {} cutter has no {}: remove it, or change the shape to {}",
                                    name_of(tool.shape), owners.key, name_of(owners.shapes[0]))};
    }
    return std::nullopt;
}

Result fault_in_end(const Tool& tool) {
    if (!(tool.corner_radius >= 0 && tool.corner_radius <= tool.diameter / 2) ||
        (tool.shape == ToolShape::bull && tool.corner_radius == 0)) {
        return ValidationError{"corner_radius",
                               "corner_radius must be above 0, and at most half the diameter"};
    }
    if (tool.shape == ToolShape::cone && !(tool.tip_angle_deg >= 1 && tool.tip_angle_deg < 180)) {
        return ValidationError{
            "tip_angle_deg",
            "a cone needs a tip_angle_deg (the included angle) from 1 to under 180"};
    }
    if (!(tool.tip_diameter >= 0 && tool.tip_diameter < tool.diameter)) {
        return ValidationError{"tip_diameter",
                               "tip_diameter must be from 0 to less than the diameter"};
    }
    if (!(tool.taper_deg >= 0 && tool.taper_deg <= 80)) {
        return ValidationError{"taper_deg", "taper_deg (the angle per side) must be from 0 to 80"};
    }
    return std::nullopt;
}

Result fault_in_undercut(const Tool& tool) {
    if (!(tool.neck_diameter >= 0 && tool.neck_diameter < tool.diameter)) {
        return ValidationError{"neck_diameter", "neck_diameter must be less than the diameter"};
    }
    if (tool.shape == ToolShape::dovetail && tool.taper_deg < 1) {
        return ValidationError{"taper_deg", "a dovetail needs a taper_deg: 30 for a 60° cutter"};
    }
    if (tool.shape == ToolShape::tslot &&
        !(tool.flute_length.value_or(-1) >= 2 * tool.corner_radius)) {
        return ValidationError{"flute_length",
                               "a T-slot cutter needs a flute_length, the thickness of its "
                               "head, of at least twice its corner_radius"};
    }
    return std::nullopt;
}

std::optional<std::string> fault_in_step(const OutlinePoint& from, const OutlinePoint& to) {
    if (!(to.radius >= 0 && to.height >= from.height && to.height <= coordinate_limit)) {
        return "no radius may be negative, and the heights must not fall";
    }
    if (to.arc_radius == 0) return std::nullopt;
    const double chord = std::hypot(to.radius - from.radius, to.height - from.height);
    if (chord == 0 || chord > 2 * std::abs(to.arc_radius) + outline_tolerance ||
        std::abs(to.arc_radius) > coordinate_limit) {
        return "the arc's radius cannot join its ends";
    }
    const double centre = arc_centre(from, to).x();
    const double overhang = to.arc_radius > 0 ? centre - std::min(from.radius, to.radius)
                                              : std::max(from.radius, to.radius) - centre;
    if (overhang > outline_tolerance) return "the arc must rise all the way";
    if (to.arc_radius < 0 && centre + to.arc_radius < 0 &&
        std::clamp(arc_centre(from, to).y(), from.height, to.height) == arc_centre(from, to).y()) {
        return "the arc crosses the tool's axis";
    }
    return std::nullopt;
}

Result fault_in_outline(const Tool& tool) {
    if (tool.shape != ToolShape::profile) return std::nullopt;
    if (tool.outline.empty() || tool.outline.size() > most_outline_points ||
        !is_size(tool.outline.back().height)) {
        return ValidationError{
            "profile", fmt::format("give from 1 to {} points in a job file, from the tip up, as in "
                                   "profile = [[3, 0], [5, 2, 2], [5, 20]]",
                                   most_outline_points)};
    }
    for (std::size_t i = 0; i < tool.outline.size(); ++i) {
        if (const auto fault =
                fault_in_step(i == 0 ? OutlinePoint{} : tool.outline[i - 1], tool.outline[i])) {
            return ValidationError{"profile",
                                   fmt::format("at point {} of the profile, {}", i + 1, *fault)};
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<ValidationError> validate(const Tool& tool) {
    for (const auto check : {fault_in_outline, fault_in_sizes, key_of_another_shape, fault_in_end,
                             fault_in_undercut}) {
        if (Result fault = check(tool)) return fault;
    }
    return std::nullopt;
}

}  // namespace millfield
