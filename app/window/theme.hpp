#pragma once

// The window's colours and spacing.

#include "app/window/imgui_compat.hpp"

namespace millfield::window {

namespace palette {

inline constexpr ImU32 panel = IM_COL32(250, 250, 251, 255);
inline constexpr ImU32 white = IM_COL32(255, 255, 255, 255);
/// Fills the viewport where there is no picture. It is close to the background of a picture.
inline constexpr ImU32 backdrop = IM_COL32(236, 238, 241, 255);
inline constexpr ImU32 border = IM_COL32(220, 223, 229, 255);
inline constexpr ImU32 text = IM_COL32(30, 35, 44, 255);
inline constexpr ImU32 faint = IM_COL32(112, 120, 134, 255);
inline constexpr ImU32 accent = IM_COL32(24, 100, 214, 255);
inline constexpr ImU32 accent_background = IM_COL32(220, 232, 252, 255);
inline constexpr ImU32 selection = IM_COL32(214, 28, 112, 255);
inline constexpr ImU32 selection_background = IM_COL32(253, 226, 238, 255);
inline constexpr ImU32 error = IM_COL32(196, 40, 36, 255);
inline constexpr ImU32 error_background = IM_COL32(254, 228, 226, 255);
inline constexpr ImU32 warning = IM_COL32(170, 100, 0, 255);
inline constexpr ImU32 green = IM_COL32(38, 132, 74, 255);
inline constexpr ImU32 hover = IM_COL32(30, 45, 80, 18);

}  // namespace palette

/// Resets Dear ImGui's style to ours, with all sizes multiplied by `scale`.
void apply_theme(float scale);

}  // namespace millfield::window
