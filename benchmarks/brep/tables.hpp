#pragma once

#include "benchmarks/brep/contest.hpp"
#include "benchmarks/kit/results.hpp"

namespace millfield::brep {

/// The tables and plots of one job.
void publish(const std::string& job, const Contest& contest, const bench::Results& results);

}  // namespace millfield::brep
