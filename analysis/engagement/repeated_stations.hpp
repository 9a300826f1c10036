#pragma once

// The proof that engagement does not change between stations, which spares most of a long straight
// cut.
// Comparing two stations would prove nothing about the way between them.

#include "analysis/engagement/nearby_material.hpp"

namespace millfield {

/// Implements ContactFinder::repeats, for an upright tool on a level line. Wherever every surface
/// near the cutter runs parallel to the move, the material looks the same from each place. For any
/// other move all entries are false.
[[nodiscard]] std::vector<bool> repeated_stations(const Toolpath& path, std::size_t move,
                                                  std::size_t count, const CutterOutline& cutter,
                                                  const Workpiece& before, RecentSweeps& recent);

}  // namespace millfield
