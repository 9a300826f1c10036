#pragma once

// A chart as plain marks, which the window and SVG both draw. So the two cannot differ.

#include <string>
#include <variant>
#include <vector>

#include "render/camera.hpp"

namespace millfield {

namespace tint {

inline constexpr Pixel paper = {255, 255, 255};
inline constexpr Pixel text = {30, 35, 44};
inline constexpr Pixel faint = {112, 120, 134};
inline constexpr Pixel rule = {220, 223, 229};
inline constexpr Pixel pending = {238, 240, 243};
inline constexpr Pixel cutter = {233, 217, 170};
inline constexpr Pixel engaged = {226, 68, 36};
inline constexpr Pixel engaged_behind = {244, 160, 134};

}  // namespace tint

/// As a flat colour that looks like a lit surface of a picture.
[[nodiscard]] Pixel tint_of(const Colour& colour);

/// In the drawing's pixels, with y downwards.
using Rectangle = Eigen::AlignedBox2d;

/// Rectangles that meet without a seam.
struct FilledRectangles {
    std::vector<Rectangle> areas;
    Pixel tint;
};

/// Convex, and clockwise.
struct Polygon {
    std::vector<ImagePoint> corners;
    Pixel tint;
};

struct Polyline {
    std::vector<ImagePoint> points;
    Pixel tint;
    double width = 1;
};

enum class Anchor : std::uint8_t { left, middle, right };

struct Caption {
    /// At the height of the text's middle.
    ImagePoint place;
    std::string words;
    Anchor anchor = Anchor::left;
    Pixel tint = tint::faint;
    /// In bold and at full size. Other text is a little smaller.
    bool is_heading = false;
};

using Primitive = std::variant<FilledRectangles, Polygon, Polyline, Caption>;

struct Drawing {
    /// The height of a heading's text, which all sizes follow.
    double em = 16;
    /// Later ones cover earlier ones.
    std::vector<Primitive> primitives{};

    template <class Kind>
    void add(Kind primitive) {
        primitives.emplace_back(std::move(primitive));
    }
    /// A hairline that is level or upright, on whole pixels.
    void add_hairline(const ImagePoint& from, const ImagePoint& to, Pixel tint = tint::rule);
    /// Enough for text that is no heading, in any usual font.
    [[nodiscard]] double text_width(std::string_view words) const;
};

/// Maps values onto a rectangle, with `up` rising.
struct PlotArea {
    Rectangle area;
    Span across;
    Span up;

    [[nodiscard]] ImagePoint at(double x, double y) const {
        return {area.min().x() + area.sizes().x() * (x - across.from) / (across.to - across.from),
                area.max().y() - area.sizes().y() * (y - up.from) / (up.to - up.from)};
    }
    /// Never too thin to be seen.
    [[nodiscard]] Rectangle block(Span xs, Span ys) const;
};

struct Tick;

/// A rule across the area and a label at its left, for each tick.
void draw_horizontal_grid(const PlotArea& plot_area, const std::vector<Tick>& ticks,
                          Drawing& drawing);

}  // namespace millfield
