#pragma once

#include "benchmarks/bench.hpp"

namespace millfield::bench {

/// For the whole part at 800 × 600, with one ray a pixel, shaded.
[[nodiscard]] double frame_ms(const Bench& bench, const Workpiece& part);

}  // namespace millfield::bench
