#pragma once

#include "render/camera.hpp"
#include "simulation/station_details.hpp"

namespace millfield::viewer {

/// Paints the engaged surface of the cutter over a picture. That surface touches the material and
/// so is always hidden, which is why it shows through everything. Its far side is paler.
void paint_engagement(const StationDetails& readout, const Camera& camera, Image<Pixel>& pixels);

}  // namespace millfield::viewer
