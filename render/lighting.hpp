#pragma once

// The lights and the backdrop. They turn with the camera, so every view is lit alike.

#include "core/support/image.hpp"

namespace millfield {

/// A place in the picture, from -1 to 1 across its width, with y up.
using ScreenPosition = Eigen::Vector2f;

/// Surfaces that are lit together, one in each lane.
struct SurfaceBatch {
    static constexpr int count = 32;
    using Lanes = Eigen::Array<float, count, 1>;

    /// In the view's frame.
    std::array<Lanes, 3> normal{Lanes::Zero(), Lanes::Zero(), Lanes::Zero()};
    std::array<Lanes, 2> place{Lanes::Zero(), Lanes::Zero()};
    Lanes gloss = Lanes::Zero();
};

/// The red, green and blue that white surfaces send to the viewer.
[[nodiscard]] std::array<SurfaceBatch::Lanes, 3> light_on(const SurfaceBatch& patches);

/// What a ray that misses the part sees: a plain sweep of paper, with the part's shadow on it.
[[nodiscard]] Colour backdrop(float shadow, const ScreenPosition& place);

[[nodiscard]] Pixel pixel_of(const Colour& light);

}  // namespace millfield
