#pragma once

// An index of the sweeps that come after a workpiece's state, for queries that run ahead of it.

#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// Finds by place the sweeps from `first` on, which have not been cut from a workpiece yet. Sweeps
/// that follow each other lie close together, so boxes around runs of them make a good hierarchy
/// without any sorting. The index grows as later sweeps are asked for, so keep one for each worker.
class RecentSweeps {
public:
    RecentSweeps(const SweepTable& table, SweepId first) : table_(table), first_(first) {}

    /// Appends to `found`, in order, the sweeps before `end` whose bounds meet the box.
    void add_near(const Box& box, SweepId end, std::vector<SweepId>& found);

private:
    /// How many sweeps make a group, and how many groups make a cluster.
    static constexpr std::size_t group = 16;

    const SweepTable& table_;
    SweepId first_;
    /// The bounds of each sweep, of each group and of each cluster.
    std::vector<Box> boxes_;
    std::vector<Box> groups_;
    std::vector<Box> clusters_;
};

}  // namespace millfield
