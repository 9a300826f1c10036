#pragma once

#include "app/charts/drawing.hpp"
#include "sdf/profile.hpp"
#include "simulation/station_details.hpp"

namespace millfield {

/// The map of angle and height. Below it, the cutter from above and from ahead with its engaged
/// patch, and the station's figures. `cutter` may be empty.
void draw_station(const StationDetails& readout, const std::vector<Profile>& cutter,
                  const Rectangle& area, Drawing& drawing);

}  // namespace millfield
