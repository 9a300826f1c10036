#include "benchmarks/support/chart.hpp"

#include "app/charts/svg.hpp"
#include "app/charts/ticks.hpp"
#include "benchmarks/support/result_table.hpp"

namespace millfield::bench {
namespace {

constexpr Size chart_size{720, 420};
constexpr double max_tick_steps = 12;
constexpr std::array<Pixel, 6> series_tints = {
    {{58, 122, 216}, {214, 84, 52}, {46, 150, 104}, {140, 92, 190}, {214, 158, 36}, tint::faint}};

/// The ticks of a logarithmic axis: at 1, 2 and 5 times each power of ten, or over a long span at
/// the powers alone.
std::vector<Tick> log_ticks_in(Span span) {
    const double decades = span.to - span.from;
    std::vector<Tick> ticks;
    for (int power = static_cast<int>(std::floor(span.from)); power <= span.to; ++power) {
        for (const double digit : {1, 2, 5}) {
            const double place = power + std::log10(digit);
            if (place < span.from || place > span.to || (digit > 1 && decades > 3)) continue;
            ticks.push_back({place, fixed_text(digit * std::pow(10, power), std::max(0, -power))});
        }
    }
    return ticks;
}

std::vector<Tick> ticks_of(const ChartAxis& axis, Span span) {
    std::vector<Tick> ticks = axis.is_log ? log_ticks_in(span) : ticks_in(span, max_tick_steps);
    for (Tick& tick : ticks) tick.label = with_thousands_separators(tick.label);
    return ticks;
}

/// The range of an axis, which holds the values with a margin. A linear axis includes zero, and a
/// logarithmic one is long enough for two ticks.
Span span_about(const ChartAxis& axis, double least, double greatest) {
    if (axis.is_log) {
        const double spare = std::max(0.04 * (greatest - least), (0.8 - (greatest - least)) / 2);
        return {least - spare, greatest + spare};
    }
    const Span span{1.04 * std::min(least, 0.0), 1.04 * std::max(greatest, 0.0)};
    return span.to > span.from ? span : Span{0, 1};
}

/// The series, with each coordinate on a logarithmic axis replaced by its logarithm.
std::vector<ChartSeries> scaled_series(const Chart& chart) {
    std::vector<ChartSeries> all = chart.series;
    for (ChartSeries& series : all) {
        for (ImagePoint& point : series.points) {
            if (chart.across.is_log) point.x() = std::log10(point.x());
            if (chart.up.is_log) point.y() = std::log10(point.y());
        }
        std::erase_if(series.points, [](const ImagePoint& point) { return !point.allFinite(); });
    }
    return all;
}

PlotArea plot_area_of(const Chart& chart, const std::vector<ChartSeries>& all) {
    Rectangle values;
    for (const ChartSeries& series : all) {
        for (const ImagePoint& point : series.points) values.extend(point);
    }
    if (values.isEmpty()) values.extend(ImagePoint::Zero());
    return {{ImagePoint(76, 96), ImagePoint(chart_size.width - 36, chart_size.height - 56)},
            span_about(chart.across, values.min().x(), values.max().x()),
            span_about(chart.up, values.min().y(), values.max().y())};
}

void draw_axes(const Chart& chart, const PlotArea& plot_area, Drawing& drawing) {
    const double em = drawing.em;
    draw_horizontal_grid(plot_area, ticks_of(chart.up, plot_area.y_range), drawing);
    for (const Tick& tick : ticks_of(chart.across, plot_area.x_range)) {
        const ImagePoint foot = plot_area.at(tick.value, plot_area.y_range.from);
        drawing.add_hairline(foot, plot_area.at(tick.value, plot_area.y_range.to));
        drawing.add(Caption{foot + ImagePoint(0, 0.9 * em), tick.label, Anchor::middle});
    }
    drawing.add_hairline(plot_area.at(plot_area.x_range.from, plot_area.y_range.from),
                         plot_area.area.max(), tint::faint);
    drawing.add(Caption{{em, plot_area.area.min().y() - em}, chart.up.name});
    drawing.add(Caption{{plot_area.area.center().x(), plot_area.area.max().y() + 2.3 * em},
                        chart.across.name,
                        Anchor::middle});
}

Polygon dot_at(const ImagePoint& centre, Pixel tint) {
    constexpr int corners = 12;
    Polygon dot{{}, tint};
    for (int i = 0; i < corners; ++i) {
        const double angle_rad = full_turn_rad * i / corners;
        dot.corners.emplace_back(centre +
                                 3.5 * ImagePoint(std::cos(angle_rad), std::sin(angle_rad)));
    }
    return dot;
}

void draw_series(const ChartSeries& series, Pixel tint, const PlotArea& plot_area,
                 Drawing& drawing) {
    Polyline line{{}, tint, 2};
    for (const ImagePoint& point : series.points)
        line.points.push_back(plot_area.at(point.x(), point.y()));
    if (series.style != SeriesStyle::dots) drawing.add(line);
    if (series.style == SeriesStyle::line) return;
    for (const ImagePoint& spot : line.points) drawing.add(dot_at(spot, tint));
}

/// Draws a series' symbol and name at `place`, and returns the place for the next entry.
ImagePoint draw_legend_entry(const ChartSeries& series, Pixel tint, const ImagePoint& place,
                             Drawing& drawing) {
    const ImagePoint step(0.6 * drawing.em, 0);
    if (series.style != SeriesStyle::dots)
        drawing.add(Polyline{{place, place + 2 * step}, tint, 2});
    if (series.style != SeriesStyle::line) drawing.add(dot_at(place + step, tint));
    drawing.add(Caption{place + 2.6 * step, series.name, Anchor::left, tint::text});
    return place + 4 * step + ImagePoint(drawing.text_width(series.name), 0);
}

}  // namespace

std::string svg_of(const Chart& chart) {
    const std::vector<ChartSeries> all = scaled_series(chart);
    const PlotArea plot_area = plot_area_of(chart, all);
    Drawing drawing;
    drawing.add(
        Caption{{drawing.em, 1.4 * drawing.em}, chart.title, Anchor::left, tint::text, true});
    draw_axes(chart, plot_area, drawing);
    ImagePoint legend(drawing.em, 3.1 * drawing.em);
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Pixel tint = series_tints[i % series_tints.size()];
        draw_series(all[i], tint, plot_area, drawing);
        legend = draw_legend_entry(all[i], tint, legend, drawing);
    }
    return svg_of(drawing, chart_size, chart.title);
}

}  // namespace millfield::bench
