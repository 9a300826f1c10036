#pragma once

// Conservative bounds on a tool's motion, by which arcs, rotary moves and whole runs of moves are
// checked as if they were straight.

#include <optional>

#include "core/model/toolpath.hpp"

namespace millfield {

/// A steady translation and turn from one pose to another, with the most that the true motion
/// departs from it.
struct MotionBound {
    Pose from;
    Pose to;
    /// How far the true tip can be from the steady one: square to the tool's axis, and along it.
    double radial_error = 0;
    double axial_error = 0;
    /// How far the true axis can be from the steady one.
    double axis_error_rad = 0;

    /// An upper bound on the angle between the two axes. No motion here turns so far that its angle
    /// is a hundredth more than its chord.
    [[nodiscard]] double turn_rad() const {
        constexpr double max_angle_per_chord = 1.01;
        return max_angle_per_chord * (to.axis - from.axis).norm();
    }
    /// As the tool sees it, a fixed point moves on a straight line, but for the turning. This
    /// bounds how far the turning takes it off that line, for a point within `distance` of the
    /// first tip.
    [[nodiscard]] double turning_error_at(double distance) const {
        const double length = (to.tip - from.tip).norm();
        const double lever = distance + length;
        return axis_error_rad * lever + turn_rad() * (2 * length + turn_rad() * lever) / 8;
    }
};

/// The bound for one move between two fractions of it, with true and steady poses compared at equal
/// times. The axis may turn by up to 0.25 rad between them, which is far more than in any sweep.
[[nodiscard]] MotionBound motion_bound_of(const Toolpath& path, std::size_t move, Span u);

/// One bound for a run of moves: each true pose is within the errors of some steady pose. Returns
/// none if the tool turns too far for that.
[[nodiscard]] std::optional<MotionBound> motion_bound_over(const Toolpath& path, MoveRange moves);

}  // namespace millfield
