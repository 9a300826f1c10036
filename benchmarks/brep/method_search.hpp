#pragma once

// Finds the method with which Open CASCADE cuts a job best, so that the comparison is fair to it.

#include <map>

#include "benchmarks/brep/section_check.hpp"
#include "benchmarks/brep/solid_check.hpp"
#include "benchmarks/brep/timed_runs.hpp"

namespace millfield::brep {

/// One of Open CASCADE's solids, with what it cost and how it compares with our workpiece.
struct CheckedSolid {
    CutCost theirs;
    ChildResult<SolidCheck> solid;
    /// Our cost for the same moves, and the check of sections. Only full runs have these two.
    MillfieldCost ours{};
    ChildResult<SectionCheck> sections{};

    /// Whether the solid is valid, and matches our workpiece at the rays and in volume.
    [[nodiscard]] bool agrees() const;
    /// The word "agrees", or else what is wrong, for the tables.
    [[nodiscard]] std::string verdict() const;
};

/// One run of a method on a job, and the checks of the solids that it made.
struct MethodRun {
    BooleanMethod method;
    double limit_s = 0;
    /// The cost so far, after each Boolean.
    ChildResult<CutCost> timings;
    /// The solids that were checked, by their index in `timings.records`.
    std::map<std::size_t, CheckedSolid> solids{};

    /// The cost of the latest solid that agrees. It is all zeros if none does.
    [[nodiscard]] CutCost last_agreeing() const;
};

struct MethodSearch {
    /// The short trial of each method, and then the full runs that were not the best.
    std::vector<MethodRun> others;
    /// The full run that cut the most moves with a correct solid. In a tie, it is the faster one.
    MethodRun best;
};

/// Tries each of the job's methods briefly, and runs the best in full. Each failure is reported on
/// standard error as soon as it is known.
[[nodiscard]] MethodSearch search_methods(const ComparedJob& job, double limit_s,
                                          const std::filesystem::path& scratch);

}  // namespace millfield::brep
