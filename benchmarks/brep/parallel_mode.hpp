#pragma once

// Measures what Open CASCADE gains from its parallel mode.

#include "benchmarks/brep/compared_jobs.hpp"
#include "benchmarks/support/result_table.hpp"

namespace millfield::brep {

/// Times each job's first method with and without the parallel mode. The times are by the wall
/// clock, so the machine must be idle.
[[nodiscard]] bench::ResultTable parallel_gain(const std::vector<ComparedJob>& jobs, double limit_s,
                                               const std::filesystem::path& scratch);

}  // namespace millfield::brep
