#pragma once

#include <optional>

#include "core/model/toolpath.hpp"

namespace millfield {

/// Some of a tool's motion, as a steady slide and turn between two poses, and the most that the
/// true motion departs from that.
struct MotionBound {
    Pose from;
    Pose to;
    /// Of the tip: square to the tool's axis, and along it.
    double radial_stray = 0;
    double axial_stray = 0;
    double axis_error_rad = 0;

    /// No glide turns so far that its angle is a hundredth more than its chord.
    [[nodiscard]] double turn_rad() const { return 1.01 * (to.axis - from.axis).norm(); }
    /// How far the turning takes a point at this distance from the first tip off a straight way, as
    /// the tool sees it.
    [[nodiscard]] double bend_at(double distance) const {
        const double length = (to.tip - from.tip).norm();
        const double lever = distance + length;
        return axis_error_rad * lever + turn_rad() * (2 * length + turn_rad() * lever) / 8;
    }
};

/// Between two shares of one move.
[[nodiscard]] MotionBound glide_of(const Toolpath& path, std::size_t move, Span u);

/// Holds all of several moves. None if the tool turns too far for one glide.
[[nodiscard]] std::optional<MotionBound> glide_along(const Toolpath& path, MoveRange moves);

}  // namespace millfield
