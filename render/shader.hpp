#pragma once

#include <span>

#include "render/camera.hpp"
#include "render/occlusion.hpp"
#include "render/paint.hpp"
#include "render/shadow.hpp"

namespace millfield {

/// Turns fragments into light.
struct Shader {
    const Camera& camera;
    Paint paint;
    const Shadow& shadow;
    const Occlusion& occlusion;
    Eigen::AffineCompact2d table_from_picture = shadow.places_from_spots(camera);

    /// A colour for each fragment, which was seen at the spot with the same index.
    void shade(std::span<const Fragment> fragments, std::span<const Spot> spots,
               std::span<Colour> colours) const;
};

}  // namespace millfield
