#pragma once

// Tests a fan of triangles against the exact surface of the part.

#include <span>

#include "mesh/fan.hpp"

namespace millfield {

/// Whether a fan is within `queries.accuracy()` of the part. Rays measure the distance at the
/// middle of each edge. Between those points, the cube's `sweeps` are searched for a hole that goes
/// through the fan, and for a pin that stands on it.
[[nodiscard]] bool follows_surface(const TriangleFan& fan, std::span<const SweepId> sweeps,
                                   double cube_side, PartQueries& queries);

}  // namespace millfield
