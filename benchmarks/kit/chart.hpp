#pragma once

// A plot of results, as SVG.

#include <string>
#include <vector>

#include "app/charts/drawing.hpp"

namespace millfield::bench {

struct ChartAxis {
    /// With its unit.
    std::string name;
    /// Then points that are not positive are left out.
    bool is_log = false;
};

enum class Trace : std::uint8_t { line, dots, both };

struct ChartSeries {
    std::string name;
    std::vector<ImagePoint> points{};
    Trace trace = Trace::both;
};

struct Chart {
    std::string title;
    ChartAxis across;
    ChartAxis up;
    /// Their names must fit on one line. Colours repeat after six.
    std::vector<ChartSeries> series{};
};

[[nodiscard]] std::string svg_of(const Chart& chart);

}  // namespace millfield::bench
