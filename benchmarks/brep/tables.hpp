#pragma once

// The tables and plots of docs/brep.md.

#include "benchmarks/brep/method_search.hpp"
#include "benchmarks/support/result_writer.hpp"

namespace millfield::brep {

/// Writes the tables of methods, cost and agreement for one job, and its plots.
void write_results(const std::string& job, const MethodSearch& search,
                   const bench::ResultWriter& results);

}  // namespace millfield::brep
