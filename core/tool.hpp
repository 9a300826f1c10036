#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.hpp"

namespace millfield {

enum class ToolShape : std::uint8_t { flat, ball, bull, cone };

struct HolderStep {
    double diameter = 0;
    double length = 0;
};

/// A cutter as a catalogue describes it. The members are the keys of a job file's [[tool]].
struct Tool {
    int number = 0;
    ToolShape shape = ToolShape::flat;
    double diameter = 0;
    double corner_radius = 0;  ///< bull
    double tip_angle_deg = 0;  ///< cone: the included angle
    double tip_diameter = 0;   ///< cone: the flat at its point
    double taper_deg = 0;      ///< ball: the flank's angle per side
    std::optional<double> flute_length;
    std::optional<double> length;    ///< tip to holder
    std::vector<HolderStep> holder;  ///< from the bottom up
    int flutes = 2;
    double helix_deg = 30;
};

[[nodiscard]] std::optional<ToolShape> tool_shape_named(std::string_view name);
[[nodiscard]] std::string_view name_of(ToolShape shape);
/// In the order of ToolShape.
[[nodiscard]] std::vector<std::string_view> tool_shape_names();

/// As a setter would say it: "bull Ø10 R1".
[[nodiscard]] std::string describe(const Tool& tool);

/// Why the tool cannot exist, if so.
[[nodiscard]] std::optional<KeyFault> fault_in(const Tool& tool);

}  // namespace millfield
