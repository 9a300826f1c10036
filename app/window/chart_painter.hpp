#pragma once

// Draws the charts of app/charts with Dear ImGui, and converts between their coordinate types.

#include "app/charts/drawing.hpp"
#include "app/window/widgets.hpp"

namespace millfield::window {

[[nodiscard]] ImVec2 to_imgui(const ImagePoint& point);
[[nodiscard]] ImagePoint from_imgui(ImVec2 point);
[[nodiscard]] Rectangle from_imgui(const Area& area);

/// Draws into the current panel. The drawing's pixels are taken as the window's points.
void paint_chart(const Drawing& drawing);

}  // namespace millfield::window
