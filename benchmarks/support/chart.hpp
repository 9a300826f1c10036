#pragma once

// A plot of results, as SVG.

#include <string>
#include <vector>

#include "app/charts/drawing.hpp"

namespace millfield::bench {

struct ChartAxis {
    /// The label, with its unit.
    std::string name;
    /// Whether the axis is logarithmic. Such an axis leaves out points that are not positive.
    bool is_log = false;
};

enum class SeriesStyle : std::uint8_t { line, dots, both };

struct ChartSeries {
    std::string name;
    std::vector<ImagePoint> points{};
    SeriesStyle style = SeriesStyle::both;
};

struct Chart {
    std::string title;
    ChartAxis across;
    ChartAxis up;
    /// The series' names must together fit on one line of the legend. Colours repeat after six.
    std::vector<ChartSeries> series{};
};

[[nodiscard]] std::string svg_of(const Chart& chart);

}  // namespace millfield::bench
