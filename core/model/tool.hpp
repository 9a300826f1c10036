#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/geometry.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

inline constexpr int max_tool_number = 99'999'999;

[[nodiscard]] constexpr bool is_tool_number(double number) {
    return number >= 0 && number <= max_tool_number && number == static_cast<int>(number);
}

enum class ToolShape : std::uint8_t { flat, ball, bull, cone, dovetail, tslot, lollipop, profile };

/// A point of a tool's half section, and the way there from the point below.
struct OutlinePoint {
    double radius = 0;
    double height = 0;
    /// 0 for a line, positive for an arc that bulges, and negative for a hollow one.
    double arc_radius = 0;

    bool operator==(const OutlinePoint&) const = default;
};

/// How far an outline's sizes, as people type them, may be from fitting each other.
inline constexpr double outline_tolerance = 1e-3;

/// As a radius and a height.
[[nodiscard]] Eigen::Vector2d arc_centre(const OutlinePoint& from, const OutlinePoint& to);
[[nodiscard]] double widest_radius(const OutlinePoint& from, const OutlinePoint& to);

struct HolderStep {
    double diameter = 0;
    double length = 0;

    bool operator==(const HolderStep&) const = default;
};

/// A cutter as a catalogue describes it. The members are the keys of a job file's [[tool]].
struct Tool {
    int number = 0;
    ToolShape shape = ToolShape::flat;
    double diameter = 0;
    double corner_radius = 0;  ///< bull, dovetail and tslot
    double tip_angle_deg = 0;  ///< cone: the included angle
    double tip_diameter = 0;   ///< cone: the flat at its point
    double taper_deg = 0;      ///< the flank's angle per side: outwards, but inwards on a dovetail
    double neck_diameter = 0;  ///< dovetail, tslot and lollipop; 0 for half the diameter
    std::vector<OutlinePoint> outline;  ///< profile: from the tip up
    std::optional<double> flute_length;
    std::optional<double> length;    ///< tip to holder
    std::vector<HolderStep> holder;  ///< from the bottom up
    int flutes = 2;
    double helix_deg = 30;

    bool operator==(const Tool&) const = default;
};

/// Sets the diameter too.
void set_outline(Tool& tool, std::vector<OutlinePoint> outline);
/// Makes an end mill flat, bull or ball, as its corner's radius and its diameter say.
void round_corner(Tool& tool, double radius);
[[nodiscard]] Tool scaled(Tool tool, double factor);

[[nodiscard]] std::optional<ToolShape> tool_shape_named(std::string_view name);
[[nodiscard]] std::string_view name_of(ToolShape shape);
/// In the order of ToolShape.
[[nodiscard]] std::vector<std::string_view> tool_shape_names();

/// As a setter would say it: "bull Ø10 R1".
[[nodiscard]] std::string describe(const Tool& tool);

/// Why the tool cannot exist, if so.
[[nodiscard]] std::optional<ValidationError> validate(const Tool& tool);

}  // namespace millfield
