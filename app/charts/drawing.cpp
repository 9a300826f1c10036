#include "app/charts/drawing.hpp"

#include "app/charts/ticks.hpp"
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

double Drawing::text_width(std::string_view words) const {
    return 0.47 * em * static_cast<double>(words.size());
}

Rectangle PlotArea::block(Span xs, Span ys) const {
    constexpr double thinnest = 1.25;
    const Rectangle exact = Rectangle(at(xs.from, ys.from)).extend(at(xs.to, ys.to));
    const ImagePoint growth = (thinnest - exact.sizes().array()).max(0) / 2;
    return {exact.min() - growth, exact.max() + growth};
}

void draw_horizontal_grid(const PlotArea& plot_area, const std::vector<Tick>& ticks,
                          Drawing& drawing) {
    for (const Tick& tick : ticks) {
        const ImagePoint left = plot_area.at(plot_area.across.from, tick.value);
        drawing.add_hairline(left, plot_area.at(plot_area.across.to, tick.value));
        drawing.add(Caption{left - ImagePoint(0.4 * drawing.em, 0), tick.label, Anchor::right});
    }
}

}  // namespace millfield
