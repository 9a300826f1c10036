#pragma once

// The lights, the backdrop, and the conversion of light to pixels. The lights turn with the camera,
// so every view is lit alike.

#include <array>

#include "core/support/image.hpp"

namespace millfield {

/// A position in the picture, from -1 to 1 along its longer side, with y up.
using ScreenPosition = Eigen::Vector2f;

/// Surface points that are lit together by SIMD, one in each lane.
struct SurfaceBatch {
    static constexpr int count = 32;
    using Lanes = Eigen::Array<float, count, 1>;

    /// The unit normals, in the view's frame.
    std::array<Lanes, 3> normal{Lanes::Zero(), Lanes::Zero(), Lanes::Zero()};
    /// The x and y of each ScreenPosition.
    std::array<Lanes, 2> screen{Lanes::Zero(), Lanes::Zero()};
    Lanes gloss = Lanes::Zero();
};

/// The red, green and blue light that each point would send to the viewer if it were white.
[[nodiscard]] std::array<SurfaceBatch::Lanes, 3> light_on(const SurfaceBatch& surfaces);

/// The colour of a ray that meets nothing: a pale gradient, darkened by the part's shadow.
[[nodiscard]] Colour backdrop(float shadow, const ScreenPosition& screen);

/// Converts linear light to an sRGB pixel. Highlights are compressed smoothly, and not clipped.
[[nodiscard]] Pixel pixel_of(const Colour& light);

}  // namespace millfield
