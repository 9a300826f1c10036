#pragma once

#include "analysis/comparison/blemishes.hpp"
#include "analysis/finding.hpp"

namespace millfield {

/// A finding for each sighting, with the sweep that made its point. Each must be the deepest of its
/// region, and is moved on to the part's surface if that is just beyond it.
[[nodiscard]] std::vector<Finding> blamed(const std::vector<Blemish>& worst, const Workpiece& part,
                                          const Mesh& design);

}  // namespace millfield
