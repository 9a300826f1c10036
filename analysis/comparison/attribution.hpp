#pragma once

#include "analysis/comparison/deviation_cells.hpp"
#include "analysis/finding.hpp"

namespace millfield {

/// A finding for each witness, with the sweep that made its point. Each must be the deepest of its
/// region, and is moved on to the part's surface if that is just beyond it.
[[nodiscard]] std::vector<Finding> blamed(const std::vector<FaultCell>& worst,
                                          const Workpiece& part, const Mesh& design);

}  // namespace millfield
