#pragma once

#include <span>

#include "render/ambient_occlusion.hpp"
#include "render/camera.hpp"
#include "render/colours.hpp"
#include "render/ground_shadow.hpp"

namespace millfield {

/// Turns fragments into light.
struct Shader {
    const Camera& camera;
    SurfaceStyle paint;
    const GroundShadow& shadow;
    const AmbientOcclusion& occlusion;
    Eigen::AffineCompact2d table_from_picture = shadow.places_from_spots(camera);

    /// A colour for each fragment, which was seen at the spot with the same index.
    void shade(std::span<const Fragment> fragments, std::span<const ImagePoint> spots,
               std::span<Colour> colours) const;
};

}  // namespace millfield
