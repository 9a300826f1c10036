#pragma once

// Finds the window's fonts on the system and loads them.

#include <cstdint>

struct ImFont;

namespace millfield::window {

enum class FontStyle : std::uint8_t { text, strong, code, small, title };

/// Replaces Dear ImGui's fonts with Inter and JetBrains Mono, or the nearest that the system has,
/// at `scale` times their usual size.
void load_fonts(float scale);

[[nodiscard]] ImFont* font_of(FontStyle style);

}  // namespace millfield::window
