#pragma once

// Turns a Drawing into SVG.

#include "app/charts/drawing.hpp"

namespace millfield {

/// The text of an SVG file with a white background. The title and the captions are escaped, so they
/// may hold any bytes.
[[nodiscard]] std::string svg_of(const Drawing& drawing, Size size, const std::string& title);

}  // namespace millfield
