// The time to draw and antialias a picture, and figure 19 of Sullivan et al.: the two renderers
// against the number of pixels.

#include "benchmarks/rendering.hpp"

#include <fmt/core.h>

#include "benchmarks/benchmarks.hpp"
#include "core/support/stopwatch.hpp"
#include "render/picture.hpp"

namespace millfield::bench {
namespace {

/// A camera that shows the whole part in a 4:3 picture. A quick run has a fifth of the width.
Camera camera_for(const Harness& harness, const Workpiece& part, int width = 800) {
    const int shown = harness.unless_quick(width, width / 5);
    return {{}, {shown, shown * 3 / 4}, part};
}

double drawing_ms(const Harness& harness, const Workpiece& part, const Camera& camera,
                  CastingMethod method) {
    Progress progress;
    return 1000 * harness.best_s([&] { Picture({part}, camera, method).draw(progress); });
}

double antialiasing_ms(const Harness& harness, const Workpiece& part) {
    Progress progress;
    double best_s = INFINITY;
    for (int round = 0; round < harness.rounds(); ++round) {
        Picture picture({part}, camera_for(harness, part));
        picture.draw(progress);
        Stopwatch watch;
        picture.antialias(progress);
        best_s = std::min(best_s, watch.lap());
    }
    return 1000 * best_s;
}

}  // namespace

double frame_ms(const Harness& harness, const Workpiece& part) {
    return drawing_ms(harness, part, camera_for(harness, part), CastingMethod::best);
}

void measure_pictures(Harness& harness) {
    ResultTable table{
        "A frame shows the whole part at 800 × 600, with one ray a pixel, shaded. Antialiasing "
        "then casts more rays through the pixels that differ from a neighbour.",
        {"Job", "Frame (ms)", "Antialiasing (ms)"}};
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const Workpiece part = finished_part_of(prepared_job_of(harness.job(*workload)));
        table.rows.push_back(
            {workload->name, frame_ms(harness, part), antialiasing_ms(harness, part)});
    }
    harness.add("pictures", "Pictures", table);
}

void measure_renderers(Harness& harness) {
    ResultTable table{"A frame by each renderer, with the whole part in view at a zoom of 1.",
                      {"Picture", "Zoom"}};
    Chart chart{
        "The two renderers against the number of pixels", {"Pixels", true}, {"Frame, ms", true}};
    const std::vector<std::pair<int, int>> views = {{50, 1},  {100, 1},  {200, 1},  {400, 1},
                                                    {800, 1}, {1600, 1}, {800, 10}, {800, 1000}};
    for (const auto& [width, zoom] : views)
        table.rows.push_back({fmt::format("{} × {}", width, width * 3 / 4), zoom});
    for (const Workload* workload : {&mask, &dome}) {
        const Workpiece part = finished_part_of(prepared_job_of(harness.job(*workload)));
        for (const auto& [method, name] : {std::pair{CastingMethod::image_order, "image order"},
                                           {CastingMethod::hybrid, "hybrid"}}) {
            ChartSeries series{fmt::format("{}, {}", workload->name, name)};
            for (std::size_t row = 0; row < views.size(); ++row) {
                const auto [width, zoom] = views[row];
                Camera camera = camera_for(harness, part, width);
                const Size size = camera.size();
                camera.zoom(zoom, {size.width / 2.0, size.height / 3.0});
                const double ms = drawing_ms(harness, part, camera, method);
                table.rows[row].emplace_back(ms);
                if (zoom == 1) series.points.emplace_back(size.width * size.height, ms);
            }
            table.columns.push_back(series.name + " (ms)");
            chart.series.push_back(std::move(series));
        }
    }
    harness.add("renderers", "The two renderers", table);
    harness.add("renderers", chart);
}

}  // namespace millfield::bench
