#include "app/charts/svg.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/safe_text.hpp"

namespace millfield {
namespace {

/// Font sizes as fractions of Drawing::em. They are below 1 because the window's fonts are sized by
/// their whole line, and SVG's by their letters.
constexpr double heading_font = 0.86;
constexpr double caption_font = 0.74;

std::string hex_of(const Pixel& tint) {
    return fmt::format("#{:02x}", fmt::join(tint, ""));
}

std::string points_of(const std::vector<ImagePoint>& points) {
    std::string text;
    for (const ImagePoint& point : points)
        text += fmt::format("{:.2f},{:.2f} ", point.x(), point.y());
    return text;
}

/// Gives the SVG element for each kind of Primitive.
struct SvgElementWriter {
    double em;

    std::string operator()(const FilledRectangles& rectangles) const {
        std::string path;
        for (const Rectangle& area : rectangles.areas) {
            path += fmt::format("M{0:.2f} {1:.2f}H{2:.2f}V{3:.2f}H{0:.2f}z", area.min().x(),
                                area.min().y(), area.max().x(), area.max().y());
        }
        return fmt::format(R"(<path fill="{}" d="{}"/>)", hex_of(rectangles.tint), path);
    }

    std::string operator()(const Polygon& polygon) const {
        return fmt::format(R"(<polygon fill="{}" points="{}"/>)", hex_of(polygon.tint),
                           points_of(polygon.corners));
    }

    std::string operator()(const Polyline& line) const {
        return fmt::format(
            R"(<polyline fill="none" stroke="{}" stroke-width="{:.2f}" points="{}"/>)",
            hex_of(line.tint), line.width, points_of(line.points));
    }

    /// Not every SVG viewer can centre text vertically, so the baseline is computed here.
    std::string operator()(const Caption& caption) const {
        static constexpr std::array anchors = {"start", "middle", "end"};
        const double size = em * (caption.is_heading ? heading_font : caption_font);
        return fmt::format(
            R"(<text x="{:.2f}" y="{:.2f}" font-size="{:.1f}" text-anchor="{}" fill="{}"{}>{}</text>)",
            caption.position.x(), caption.position.y() + 0.36 * size, size,
            anchors[static_cast<std::size_t>(caption.anchor)], hex_of(caption.tint),
            caption.is_heading ? R"( font-weight="600")" : "", markup_text(caption.text));
    }
};

}  // namespace

std::string svg_of(const Drawing& drawing, Size size, const std::string& title) {
    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="Inter, Helvetica, Arial, sans-serif">
<title>{2}</title>
<rect width="{0}" height="{1}" fill="{3}"/>
)",
        size.width, size.height, markup_text(title), hex_of(tint::paper));
    for (const Primitive& primitive : drawing.primitives)
        svg += std::visit(SvgElementWriter{drawing.em}, primitive) + "\n";
    return svg + "</svg>\n";
}

}  // namespace millfield
