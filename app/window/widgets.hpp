#pragma once

// Small pieces that all panels share. Text goes through here unformatted, so a user's own text is
// never taken for a format or a label's id.

#define IMGUI_DEFINE_MATH_OPERATORS
#include <imgui.h>
#include <imgui_internal.h>

#include <functional>
#include <string>
#include <string_view>

#include "app/charts/ticks.hpp"
#include "app/window/fonts.hpp"
#include "app/window/theme.hpp"
#include "core/support/image.hpp"

namespace millfield::window {

using Area = ImRect;
using Body = std::function<void()>;

/// So many times the height of the text, which all sizes follow.
[[nodiscard]] float em(float count = 1);
[[nodiscard]] ImU32 ui_colour_of(const Pixel& tint);
[[nodiscard]] ImU32 ui_colour_of(const Colour& colour);

void text(std::string_view words, ImU32 colour = palette::text, FontStyle style = FontStyle::text);
void show_wrapped_text(std::string_view words, float width, ImU32 colour = palette::text);
[[nodiscard]] ImVec2 text_size(std::string_view words, FontStyle style = FontStyle::text);
/// Draws without taking room. `pivot` runs from 0 to 1 across the text, and lies at `place`.
void draw_text(ImVec2 place, ImVec2 pivot, std::string_view words, ImU32 colour = palette::text,
               FontStyle style = FontStyle::text);
/// For the item before it.
void tooltip(std::string_view words);

bool button(const char* label, std::string_view tip = {}, bool highlighted = false);
/// The one that Enter stands for.
bool primary_button(const char* label);
/// A button that opens `body` below it.
void menu(const char* label, const Body& body);
/// A thin upright line between groups of a bar.
void divider();

enum class Icon : std::uint8_t {
    play,
    pause,
    step_back,
    step_forward,
    skip_back,
    skip_forward,
    close,
    plus,
    minus
};
bool icon_button(Icon icon, std::string_view tip);

/// A window with no frame that fills an area, below all cards.
void panel(const char* name, const Area& area, ImVec2 padding, const Body& body);
/// A small window that floats over the picture and fits its contents.
void card(const char* name, ImVec2 place, ImVec2 pivot, const Body& body);
/// A card in the middle that keeps all input while `open`.
void dialog(const char* title, bool open, const Body& body);

/// With the unit that suits it, from nanometres to metres.
[[nodiscard]] std::string length_text(double mm);

}  // namespace millfield::window
