#pragma once

// The parts of the benchmark. Each adds its tables and plots to the results.

#include "benchmarks/bench.hpp"

namespace millfield::bench {

void measure_cutting(Bench& bench);
void measure_growth(Bench& bench);
void measure_threads(Bench& bench);
void measure_pictures(Bench& bench);
void measure_engagement(Bench& bench);
void measure_collisions(Bench& bench);
void measure_comparison(Bench& bench);
void measure_meshes(Bench& bench);
void measure_viewer(Bench& bench);

// The experiments of Sullivan et al.
void measure_stages(Bench& bench);
void measure_whole_parts(Bench& bench);
void measure_cusp(Bench& bench);
void measure_renderers(Bench& bench);
void measure_leaves(Bench& bench);

}  // namespace millfield::bench
