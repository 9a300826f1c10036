#pragma once

// The time of one frame, which several benchmarks report.

#include "benchmarks/harness.hpp"

namespace millfield::bench {

/// The time to draw and shade the whole part at 800 × 600, with one ray a pixel.
[[nodiscard]] double frame_ms(const Harness& harness, const Workpiece& part);

}  // namespace millfield::bench
