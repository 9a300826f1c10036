#pragma once

// PNG, which is only written, through libpng.

#include <string>

#include "core/support/image.hpp"
#include "core/support/progress.hpp"

namespace millfield {

/// The bytes of a PNG file of 8-bit RGB.
[[nodiscard]] std::string png_of(const Image<Pixel>& pixels, Progress& progress);

}  // namespace millfield
