#pragma once

// Shows on a picture where the cutter is engaged in the material.

#include "render/camera.hpp"
#include "simulation/station_details.hpp"

namespace millfield {

/// Paints the cutter's engaged surface over a picture that was taken with `camera`. That surface
/// lies against the material, where it could never be seen, so it is painted through everything.
/// The side that faces away from the camera is paler.
void paint_engagement(const StationDetails& details, const Camera& camera, const Pixel& tint,
                      Image<Pixel>& pixels);

}  // namespace millfield
