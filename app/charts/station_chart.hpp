#pragma once

// The chart of the cutter's engagement at one station (a sampled position along a move).

#include "app/charts/drawing.hpp"
#include "sdf/profile.hpp"
#include "simulation/station_details.hpp"

namespace millfield {

/// Draws the chart into `area`. `cutter` holds the profiles of the flutes, and may be empty. Where
/// room is short, the two views go first, and then the whole lower strip.
///
///  +--------------------------------------+
///  | map: engaged height against angle    |
///  +------------+------------+------------+
///  | from above | from ahead | load table |
///  +------------+------------+------------+
void draw_station(const StationDetails& details, const std::vector<Profile>& cutter,
                  const Rectangle& area, Drawing& drawing);

}  // namespace millfield
