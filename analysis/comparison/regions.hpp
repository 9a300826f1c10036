#pragma once

#include "analysis/comparison/blemishes.hpp"

namespace millfield {

/// Blemishes of one kind that hang together, with the deepest sighting first.
using Region = std::vector<const Blemish*>;

/// Joins the blemishes whose boxes touch.
[[nodiscard]] std::vector<Region> regions_of(const std::vector<Blemish>& blemishes);

/// The blemish that holds the region's deepest point, with that point as its sighting.
[[nodiscard]] Blemish worst_of(const Region& region, const Workpiece& part, const Mesh& design,
                               const Progress& progress);

}  // namespace millfield
