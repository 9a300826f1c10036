#pragma once

// The search for floors and ceilings near a cutter. Engagement jumps at them, so bands must end
// there.

#include "analysis/engagement/nearby_material.hpp"

namespace millfield {

/// The heights above the tip, in order, of the faces that are square to the tool's axis and may
/// bound the engagement: the stock's own faces, and the floors and ceilings of earlier cuts.
[[nodiscard]] std::vector<double> level_faces_near(const Station& station,
                                                   const CutterOutline& cutter,
                                                   const NearbyMaterial& nearby,
                                                   const Workpiece& before);

}  // namespace millfield
