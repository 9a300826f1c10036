#pragma once

// The second step of the comparison: joining cells into regions, and measuring each region.

#include "analysis/comparison/deviation_cells.hpp"

namespace millfield {

/// Connected cells that are all gouge or all excess. The one with the deepest witness is first.
using DeviationRegion = std::vector<const DeviationCell*>;

/// Joins the cells whose boxes touch. The regions point into `cells`.
[[nodiscard]] std::vector<DeviationRegion> regions_of(const std::vector<DeviationCell>& cells);

/// The cell that holds the region's deepest point, with that point as its witness.
[[nodiscard]] DeviationCell worst_of(const DeviationRegion& region, const Workpiece& part,
                                     const Mesh& design, const Progress& progress);

}  // namespace millfield
