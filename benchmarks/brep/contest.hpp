#pragma once

#include <map>

#include "benchmarks/brep/runs.hpp"
#include "benchmarks/brep/section_check.hpp"
#include "benchmarks/brep/solid_check.hpp"

namespace millfield::brep {

/// One of Open CASCADE's solids, with what it cost and how it compares.
struct Milestone {
    Cost theirs;
    Outcome<SolidCheck> solid;
    /// These two only in the final.
    OurCost ours{};
    Outcome<SectionCheck> sections{};

    [[nodiscard]] bool agrees() const;
    /// "agrees", or else what is amiss.
    [[nodiscard]] std::string verdict() const;
};

/// One method's run.
struct Attempt {
    Method method;
    double limit_s = 0;
    Outcome<Cost> run;
    /// The solids that were checked, by their place among the run's records.
    std::map<std::size_t, Milestone> milestones{};

    /// The latest solid that agrees, or nothing at no cost.
    [[nodiscard]] Cost reach() const;
};

struct Contest {
    std::vector<Attempt> heats;
    /// Of the method that got farthest with a right solid, or as far in less time.
    Attempt final;
};

/// Tells of each failure on standard error, as soon as it is known.
[[nodiscard]] Contest hold_contest(const Event& event, double limit_s,
                                   const std::filesystem::path& scratch);

}  // namespace millfield::brep
