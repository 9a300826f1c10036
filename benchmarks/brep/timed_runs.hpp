#pragma once

// Times each of the two kernels as it cuts a job.

#include "benchmarks/brep/child_process.hpp"
#include "benchmarks/brep/compared_jobs.hpp"
#include "benchmarks/brep/job_prefix.hpp"

namespace millfield::brep {

/// The time and memory that it has taken to cut a job's first moves.
struct CutCost {
    std::size_t moves = 0;
    double cpu_s = 0;
    double wall_s = 0;
    double peak_mb = 0;
};

/// Has Open CASCADE cut until the job or the time ends, with a record after each Boolean. Each
/// solid is saved in `scratch`, which is not timed.
[[nodiscard]] ChildResult<CutCost> time_open_cascade(const ComparedJob& job,
                                                     const BooleanMethod& method, double limit_s,
                                                     const std::filesystem::path& scratch);

/// Reads the solid that `time_open_cascade` saved after that many moves.
[[nodiscard]] TopoDS_Shape saved_solid(const std::filesystem::path& scratch, std::size_t moves);

struct MillfieldCost {
    /// The first run, in a new process, whose caches are cold and whose pages are still to be
    /// mapped.
    CutCost first;
    /// The mean time of the runs that follow it.
    double again_cpu_s = 0;
};

/// Has Millfield cut the moves on one thread, in a child process. Throws if that fails.
[[nodiscard]] MillfieldCost time_millfield(const JobPrefix& prefix);

}  // namespace millfield::brep
