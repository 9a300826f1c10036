#pragma once

#include <imgui.h>

namespace millfield::window {

namespace palette {

inline constexpr ImU32 panel = IM_COL32(250, 250, 251, 255);
inline constexpr ImU32 paper = IM_COL32(255, 255, 255, 255);
/// Near the colour of a picture's own backdrop.
inline constexpr ImU32 backdrop = IM_COL32(236, 238, 241, 255);
inline constexpr ImU32 rule = IM_COL32(220, 223, 229, 255);
inline constexpr ImU32 text = IM_COL32(30, 35, 44, 255);
inline constexpr ImU32 faint = IM_COL32(112, 120, 134, 255);
inline constexpr ImU32 accent = IM_COL32(24, 100, 214, 255);
inline constexpr ImU32 accent_background = IM_COL32(220, 232, 252, 255);
inline constexpr ImU32 mark = IM_COL32(214, 28, 112, 255);
inline constexpr ImU32 selection_background = IM_COL32(253, 226, 238, 255);
inline constexpr ImU32 error = IM_COL32(196, 40, 36, 255);
inline constexpr ImU32 error_background = IM_COL32(254, 228, 226, 255);
inline constexpr ImU32 warning = IM_COL32(170, 100, 0, 255);
inline constexpr ImU32 green = IM_COL32(38, 132, 74, 255);
inline constexpr ImU32 hover = IM_COL32(30, 45, 80, 18);

}  // namespace palette

void apply_theme(float scale);

}  // namespace millfield::window
