#pragma once

#include <optional>

#include "analysis/engagement/cutter_outline.hpp"
#include "octree/recent_sweeps.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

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
    std::vector<LeafList> leaves;
};

/// None if the cutter is in the air.
[[nodiscard]] std::optional<Vicinity> vicinity_of(const Station& station,
                                                  const CutterOutline& cutter,
                                                  const Workpiece& before, RecentSweeps& recent,
                                                  bool with_leaves);

}  // namespace millfield
