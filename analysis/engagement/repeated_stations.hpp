#pragma once

#include "analysis/engagement/nearby_material.hpp"

namespace millfield {

/// Feeler::repeats. It proves this for an upright tool on a level line, wherever every surface that
/// comes near the cutter runs parallel to the move: the material then looks the same from each
/// place.
[[nodiscard]] std::vector<bool> repeated_stations(const Toolpath& path, std::size_t move,
                                                  std::size_t count, const CutterOutline& cutter,
                                                  const Workpiece& before, RecentSweeps& recent);

}  // namespace millfield
