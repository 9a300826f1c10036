#pragma once

// The broad phase of engagement: what can matter to the cutter at one station.

#include <optional>

#include "analysis/engagement/cutter_outline.hpp"
#include "octree/recent_sweeps.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// The heights at which the cutter may touch material, and the sweeps that may have removed it.
struct NearbyMaterial {
    /// There is no material at the cutter's surface outside these heights above its tip.
    Span heights;
    /// A box around the cutter between those heights, within the stock's bounds.
    Box box;
    /// The nearby sweeps that have not been cut from the workpiece, with this move's finished
    /// parts.
    std::vector<SweepId> recent;
    /// The parts of this move that are still being made, each with the time up to which it counts.
    std::vector<std::pair<SweepId, double>> unfinished;
    /// The lists of the leaves that the cutter's surface may pass through, if they were asked for.
    std::vector<LeafList> leaves;
};

/// Returns none if the cutter is in the air. `recent` must start at the state of `before`.
[[nodiscard]] std::optional<NearbyMaterial> nearby_material_of(const Station& station,
                                                               const CutterOutline& cutter,
                                                               const Workpiece& before,
                                                               RecentSweeps& recent,
                                                               bool with_leaves);

}  // namespace millfield
