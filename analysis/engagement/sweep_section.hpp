#pragma once

// Subtracts a sweep from the arcs of a circle in closed form, where the two tools are parallel.
//
// In the circle's plane such a sweep is a disc that moves, and perhaps grows evenly. What that
// covers is bounded by lines and circles, and each of those divides the circle by one sinusoid.

#include "analysis/engagement/band_circle.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

/// Whether the sweep's tool keeps this unit axis.
[[nodiscard]] bool is_parallel_to(const Sweep& sweep, const Vec3& axis);

/// Removes angles that the sweep has cut, and returns whether there were any. It sets `undecided`
/// to those that it may have cut as well, for which there is no closed form. They are all that are
/// left if the tools are not parallel, and a narrow margin if a round corner, or a flank on a
/// helix, moves through the plane.
bool subtract_section(Arcs& arcs, const BandCircle& circle, const Sweep& sweep, Arcs& undecided);

}  // namespace millfield
