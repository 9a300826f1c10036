#pragma once

// Coarser levels of detail for a long list of short sweeps, which speed up culling in large cells.

#include <memory>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// A table that is culled in place of a finer one. Each of its sweeps is a run of up to four
/// consecutive sweeps of the finer table: their joint chord, with a chord error that holds them
/// all. Its fields are good only for bounds.
class SweepRuns {
public:
    /// Joins the sweeps of `range` into runs, and those into longer runs for as long as that pays.
    /// Returns the coarsest level, or null if joining does not pay at all. The lengths are matched
    /// to the cells of an octree that is `root_side` wide.
    [[nodiscard]] static std::unique_ptr<const SweepRuns> of(const SweepTable& table,
                                                             SweepRange range, double root_side);

    [[nodiscard]] const SweepTable& table() const { return table_; }
    /// No run of several members is longer than this.
    [[nodiscard]] double max_length() const { return max_length_; }
    /// The level that the members belong to, or null if they are real sweeps.
    [[nodiscard]] const SweepRuns* finer() const { return finer_.get(); }
    /// The members of some runs, in order.
    [[nodiscard]] std::vector<SweepId> members_of(std::span<const SweepId> runs) const;

private:
    SweepRuns(const SweepTable& members, SweepRange range, double max_length);

    /// In place of a line number, each knot holds the id of its run's last member.
    SweepTable table_;
    double max_length_;
    std::unique_ptr<const SweepRuns> finer_;
};

}  // namespace millfield
