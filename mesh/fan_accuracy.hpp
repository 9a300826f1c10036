#pragma once

#include <span>

#include "mesh/fan.hpp"

namespace millfield {

/// Whether a patch is within the gauge's accuracy of the part. Rays measure it at the middle of
/// each edge. Between them, `sweeps`, which are those of its cube, are searched for a hole that
/// goes through the patch and for a pin that stands on it.
[[nodiscard]] bool follows_surface(const Patch& patch, std::span<const SweepId> sweeps,
                                   double cube_side, Gauge& gauge);

}  // namespace millfield
