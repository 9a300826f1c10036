#pragma once

// How long a machine takes over a toolpath, if it accelerates at a finite rate. The model is that
// of Grbl's planner: a trapezoid of speed for each move, and a speed at each corner that follows
// from a junction deviation.

#include <vector>

#include "core/model/operation.hpp"

namespace millfield {

/// The junction deviation, in millimetres: a corner is taken as fast as the circle that passes this
/// far inside it. The value is Grbl's default.
inline constexpr double corner_deviation = 0.01;

/// The duration of each move. A machine with an acceleration looks ahead over the whole program,
/// and slows for corners, tight arcs and lower feeds. It stops between rapids and feeds, and
/// wherever the tool or the spindle's speed changes. An acceleration of 0 gives the programmed
/// durations.
[[nodiscard]] std::vector<double> durations_s_of(const Toolpath& path, double rapid_mm_min,
                                                 double acceleration_mm_s2);

/// The path's totals, with the machine's acceleration in the cycle time.
[[nodiscard]] PathTotals totals_with_acceleration(const Toolpath& path, double rapid_mm_min,
                                                  double acceleration_mm_s2);

}  // namespace millfield
