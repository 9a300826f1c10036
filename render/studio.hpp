#pragma once

// The lights and the backdrop. They turn with the camera, so every view is lit alike.

#include "render/paint.hpp"

namespace millfield {

/// A place in the picture, from -1 to 1 across its width, with y up.
using Place = Eigen::Vector2f;

/// The light that a surface sends to the viewer. `normal` is in the view's frame.
[[nodiscard]] Colour lit(const Finish& finish, const Eigen::Vector3f& normal, const Place& place);

/// What a ray that misses the part sees: a plain sweep of paper, with the part's shadow on it.
[[nodiscard]] Colour backdrop(float shadow, const Place& place);

[[nodiscard]] Pixel pixel_of(const Colour& light);

}  // namespace millfield
