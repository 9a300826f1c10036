#pragma once

#include "render/fragment.hpp"

namespace millfield {

/// The share of the light that reaches each pixel past its surroundings, from 0 to 1. It is judged
/// from the picture's own depths, and is what sets a pocket's floor apart from the face above it.
[[nodiscard]] Image<float> openness_of(const Image<Fragment>& fragments);

}  // namespace millfield
