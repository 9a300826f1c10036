#pragma once

#include "analysis/comparison/deviation_cells.hpp"

namespace millfield {

/// Cells of one kind that hang together, with the deepest witness first.
using FaultRegion = std::vector<const FaultCell*>;

/// Joins the cells whose boxes touch.
[[nodiscard]] std::vector<FaultRegion> regions_of(const std::vector<FaultCell>& cells);

/// The cell that holds the region's deepest point, with that point as its witness.
[[nodiscard]] FaultCell worst_of(const FaultRegion& region, const Workpiece& part,
                                 const Mesh& design, const Progress& progress);

}  // namespace millfield
