#pragma once

#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// The sweeps that have been made since a workpiece's state, found by place.
class RecentSweeps {
public:
    RecentSweeps(const SweepTable& table, SweepId first) : table_(table), first_(first) {}

    /// Adds those before `end` whose bounds meet the box, in order.
    void add_near(const Box& box, SweepId end, std::vector<SweepId>& found);

private:
    static constexpr std::size_t group = 16;

    const SweepTable& table_;
    SweepId first_;
    std::vector<Box> boxes_;
    /// Around each group of boxes, and each group of those.
    std::vector<Box> groups_;
    std::vector<Box> clusters_;
};

}  // namespace millfield
