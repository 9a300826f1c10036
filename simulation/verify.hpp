#pragma once

#include "analysis/collisions/collisions.hpp"
#include "analysis/comparison/comparison.hpp"
#include "render/scene.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// All that `verify` has found in a job.
struct Verdict {
    CollisionRules rules;
    Collisions collisions;
    /// Null if the job names none. `comparison` is then empty.
    std::shared_ptr<const Design> design;
    Comparison comparison;
    double collisions_s = 0;
    double comparison_s = 0;

    /// The collisions in the order of the moves, and then the regions.
    [[nodiscard]] std::vector<Finding> findings() const;
    /// For a job that stops early, since the lines that were left out may yet remove it.
    void forget_excess();
};

/// Null if the job names none. Throws InputError if its file cannot be used.
[[nodiscard]] std::shared_ptr<const Design> design_of(const Inspection& inspection);

[[nodiscard]] CollisionRules rules_of(const Inspection& inspection);

/// `part` is the finished part of `work`.
[[nodiscard]] Verdict verdict_on(const PreparedJob& work, const Workpiece& part,
                                 std::span<const Workpiece> fixtures, const CollisionRules& rules,
                                 std::shared_ptr<const Design> design, Progress& progress);

}  // namespace millfield
