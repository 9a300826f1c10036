#pragma once

// The timed work of both kernels.

#include "benchmarks/brep/child.hpp"
#include "benchmarks/brep/events.hpp"
#include "benchmarks/brep/stage.hpp"

namespace millfield::brep {

/// What it has cost to cut a job's first moves.
struct Cost {
    std::size_t moves = 0;
    double cpu_s = 0;
    double wall_s = 0;
    double peak_mb = 0;
};

/// Has Open CASCADE cut until the job or the time ends, with a record after each Boolean. Each
/// solid is saved in `scratch`, which is not timed.
[[nodiscard]] Outcome<Cost> run_theirs(const Event& event, const Method& method, double limit_s,
                                       const std::filesystem::path& scratch);

[[nodiscard]] TopoDS_Shape saved_solid(const std::filesystem::path& scratch, std::size_t moves);

struct OurCost {
    /// In a new process, whose caches are cold and whose pages are still to be mapped.
    Cost first;
    /// The mean of the runs that follow it.
    double again_cpu_s = 0;
};

/// On one thread. Throws if our kernel fails.
[[nodiscard]] OurCost run_ours(const Stage& stage);

}  // namespace millfield::brep
