#pragma once

#include <optional>

#include "analysis/silhouette.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// The sweeps that have been made since a workpiece's state, found by place.
class Recent {
public:
    Recent(const SweepTable& table, SweepId first) : table_(table), first_(first) {}

    /// Adds those before `end` whose bounds meet the box, in order.
    void add_near(const Box& box, SweepId end, std::vector<SweepId>& found);

private:
    static constexpr std::size_t group = 16;

    const SweepTable& table_;
    SweepId first_;
    std::vector<Box> boxes_;
    std::vector<Box> groups_;
};

/// All that can matter to the cutter at one station.
struct Vicinity {
    /// There is no material at the cutter's surface outside these heights above its tip.
    Span heights;
    /// Holds the cutter between those heights.
    Box box;
    /// What was cut after the workpiece's state, with the parts of this move that are well past.
    std::vector<SweepId> recent;
    /// The parts of this move that are still being made, each with the time that is well past.
    std::vector<std::pair<SweepId, double>> unfinished;
    /// The lists of the leaves that the cutter's surface may pass through, if they were asked for.
    std::vector<std::span<const SweepId>> leaves;
};

/// None if the cutter is in the air.
[[nodiscard]] std::optional<Vicinity> vicinity_of(const Station& station, const Silhouette& cutter,
                                                  const Workpiece& before, Recent& recent,
                                                  bool with_leaves);

}  // namespace millfield
