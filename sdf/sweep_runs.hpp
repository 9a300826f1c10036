#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// A stand-in for a table of many short sweeps, to be culled in its place in large cells. Each of
/// its sweeps is a run of up to four of the finer table's: their joint chord, with a stray that
/// holds them all. Its fields are good for bounds and for nothing else.
class SweepRuns {
public:
    /// Runs of `range`, and then runs of those for as long as it pays. Null if it does not pay at
    /// all. Their lengths are matched to the cells of an octree that is `root_side` wide.
    [[nodiscard]] static std::unique_ptr<const SweepRuns> of(const SweepTable& table,
                                                             SweepRange range, double root_side);

    [[nodiscard]] const SweepTable& table() const { return table_; }
    /// No sweeps are joined into a run that is longer.
    [[nodiscard]] double max_length() const { return max_length_; }
    /// Null where the members are real sweeps.
    [[nodiscard]] const SweepRuns* finer() const { return finer_.get(); }
    [[nodiscard]] std::vector<SweepId> members_of(std::span<const SweepId> runs) const;

private:
    SweepRuns(const SweepTable& members, SweepRange range, double max_length);

    /// In place of a line, each knot holds its run's last member.
    SweepTable table_;
    double max_length_;
    std::unique_ptr<const SweepRuns> finer_;
};

}  // namespace millfield
