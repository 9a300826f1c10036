#pragma once

// How long a machine takes over a toolpath.

#include <vector>

#include "core/model/operation.hpp"

namespace millfield {

/// A corner is taken as fast as the circle that passes this far inside it. It is Grbl's default.
inline constexpr double corner_deviation = 0.01;

/// Of each move. A machine with an acceleration looks ahead over the whole program, and slows for
/// corners, tight arcs and lower feeds. It stops between rapids and feeds, and wherever the tool or
/// the spindle's speed changes.
[[nodiscard]] std::vector<double> durations_s_of(const Toolpath& path, double rapid_mm_min,
                                                 double acceleration_mm_s2);

/// With the machine's acceleration in the cycle time.
[[nodiscard]] PathTotals totals_of(const Toolpath& path, double rapid_mm_min,
                                   double acceleration_mm_s2);

}  // namespace millfield
