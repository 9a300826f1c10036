#include "core/tool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/geometry.hpp"

namespace millfield {
namespace {

constexpr std::array<std::string_view, 4> shape_names = {"flat", "ball", "bull", "cone"};

bool is_size(double value) {
    return value >= 0.001 && value <= coordinate_limit;
}

KeyFault bad_size(const std::string& key) {
    return {key, fmt::format("{} must be from 0.001 to {} mm", key, coordinate_limit)};
}

std::optional<KeyFault> fault_in_sizes(const Tool& tool) {
    if (!is_size(tool.diameter)) return bad_size("diameter");
    if (tool.flute_length && !is_size(*tool.flute_length)) return bad_size("flute_length");
    if (tool.length && !is_size(*tool.length)) return bad_size("length");
    if (tool.length && tool.flute_length && *tool.length < *tool.flute_length) {
        return KeyFault{"length", "length runs from tip to holder: make it flute_length or more"};
    }
    for (const HolderStep& step : tool.holder) {
        if (!is_size(step.diameter) || !is_size(step.length)) {
            return KeyFault{"holder", "each holder step needs a diameter and a length above 0"};
        }
    }
    if (tool.flutes < 1) return KeyFault{"flutes", "flutes must be a whole number from 1"};
    if (std::abs(tool.helix_deg) >= 90) {
        return KeyFault{"helix_deg", "helix_deg must be between -90 and 90"};
    }
    return std::nullopt;
}

std::optional<KeyFault> key_of_another_shape(const Tool& tool) {
    struct Owner {
        const char* key;
        double value;
        ToolShape shape;
    };
    for (const Owner& owner : {Owner{"corner_radius", tool.corner_radius, ToolShape::bull},
                               Owner{"tip_angle_deg", tool.tip_angle_deg, ToolShape::cone},
                               Owner{"tip_diameter", tool.tip_diameter, ToolShape::cone},
                               Owner{"taper_deg", tool.taper_deg, ToolShape::ball}}) {
        if (owner.value != 0 && tool.shape != owner.shape) {
            return KeyFault{owner.key,
                            fmt::format("{} belongs to a {} cutter: change the shape or remove it",
                                        owner.key, name_of(owner.shape))};
        }
    }
    return std::nullopt;
}

std::optional<KeyFault> fault_in_end(const Tool& tool) {
    if (tool.shape == ToolShape::bull &&
        !(tool.corner_radius > 0 && tool.corner_radius <= tool.diameter / 2)) {
        return KeyFault{"corner_radius",
                        "a bull cutter needs a corner_radius above 0, at most half its diameter"};
    }
    if (tool.shape == ToolShape::cone && !(tool.tip_angle_deg >= 1 && tool.tip_angle_deg < 180)) {
        return KeyFault{"tip_angle_deg",
                        "a cone needs a tip_angle_deg (the included angle) from 1 to under 180"};
    }
    if (!(tool.tip_diameter >= 0 && tool.tip_diameter < tool.diameter)) {
        return KeyFault{"tip_diameter", "tip_diameter must be from 0 to less than the diameter"};
    }
    if (!(tool.taper_deg >= 0 && tool.taper_deg <= 80)) {
        return KeyFault{"taper_deg", "taper_deg (the angle per side) must be from 0 to 80"};
    }
    return std::nullopt;
}

}  // namespace

std::optional<ToolShape> tool_shape_named(std::string_view name) {
    const auto* found = std::ranges::find(shape_names, name);
    if (found == shape_names.end()) return std::nullopt;
    return static_cast<ToolShape>(found - shape_names.begin());
}

std::string_view name_of(ToolShape shape) {
    return shape_names.at(static_cast<std::size_t>(shape));
}

std::vector<std::string_view> tool_shape_names() {
    return {shape_names.begin(), shape_names.end()};
}

std::string describe(const Tool& tool) {
    std::string text = fmt::format("{} Ø{:g}", name_of(tool.shape), tool.diameter);
    if (tool.corner_radius > 0) text += fmt::format(" R{:g}", tool.corner_radius);
    if (tool.tip_angle_deg > 0) text += fmt::format(" {:g}°", tool.tip_angle_deg);
    if (tool.tip_diameter > 0) text += fmt::format(" tip Ø{:g}", tool.tip_diameter);
    if (tool.taper_deg > 0) text += fmt::format(" taper {:g}°", tool.taper_deg);
    return text;
}

std::optional<KeyFault> fault_in(const Tool& tool) {
    if (auto fault = fault_in_sizes(tool)) return fault;
    if (auto fault = key_of_another_shape(tool)) return fault;
    return fault_in_end(tool);
}

}  // namespace millfield
