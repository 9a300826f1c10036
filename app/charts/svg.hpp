#pragma once

#include "app/charts/drawing.hpp"

namespace millfield {

/// A whole file, on white. The title and the captions may be any bytes.
[[nodiscard]] std::string svg_of(const Drawing& drawing, Size size, const std::string& title);

}  // namespace millfield
