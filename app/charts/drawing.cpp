#include "app/charts/drawing.hpp"

#include "render/lighting.hpp"

namespace millfield {

Pixel tint_of(const Colour& colour) {
    return pixel_of(0.85F * colour);
}

void Drawing::add_hairline(const ImagePoint& from, const ImagePoint& to, Pixel tint) {
    const ImagePoint corner = from.cwiseMin(to).array().floor();
    const ImagePoint size = (to - from).cwiseAbs().array().round().max(1);
    add(FilledRectangles{{Rectangle(corner, corner + size)}, tint});
}

double Drawing::text_width(std::string_view text) const {
    // A character of several bytes counts as several, which only errs on the wide side.
    constexpr double character_width_em = 0.47;
    return character_width_em * em * static_cast<double>(text.size());
}

Rectangle PlotArea::rectangle_for(Span xs, Span ys) const {
    constexpr double min_size_px = 1.25;
    const Rectangle exact = Rectangle(at(xs.from, ys.from)).extend(at(xs.to, ys.to));
    const ImagePoint growth = (min_size_px - exact.sizes().array()).max(0) / 2;
    return {exact.min() - growth, exact.max() + growth};
}

void draw_horizontal_grid(const PlotArea& plot_area, const std::vector<Tick>& ticks,
                          Drawing& drawing) {
    for (const Tick& tick : ticks) {
        const ImagePoint left = plot_area.at(plot_area.x_range.from, tick.value);
        drawing.add_hairline(left, plot_area.at(plot_area.x_range.to, tick.value));
        drawing.add(Caption{left - ImagePoint(0.4 * drawing.em, 0), tick.label, Anchor::right});
    }
}

}  // namespace millfield
