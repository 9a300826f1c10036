#pragma once

#include <string>

#include "core/support/image.hpp"

namespace millfield {

/// The contents of a PNG file.
[[nodiscard]] std::string png_of(const Image<Pixel>& pixels);

}  // namespace millfield
