#pragma once

#include "analysis/engagement/nearby_material.hpp"

namespace millfield {

/// The heights above the tip, in order, at which a face that is square to the tool may end the
/// engagement: the stock's own, and the floors and ceilings of earlier cuts.
[[nodiscard]] std::vector<double> level_faces_near(const Station& station,
                                                   const CutterOutline& cutter,
                                                   const Vicinity& near, const Workpiece& before);

}  // namespace millfield
