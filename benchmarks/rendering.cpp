#include "benchmarks/rendering.hpp"

#include <fmt/core.h>

#include "benchmarks/parts.hpp"
#include "core/support/stopwatch.hpp"
#include "render/picture.hpp"

namespace millfield::bench {
namespace {

Camera camera_on(const Bench& bench, const Workpiece& part, int width = 800) {
    const int shown = bench.unless_quick(width, width / 5);
    return {{}, {shown, shown * 3 / 4}, part};
}

double drawing_ms(const Bench& bench, const Workpiece& part, const Camera& camera,
                  CastingMethod method) {
    Progress progress;
    return 1000 * bench.best_s([&] { Picture({part}, camera, method).draw(progress); });
}

double antialiasing_ms(const Bench& bench, const Workpiece& part) {
    Progress progress;
    double best_s = INFINITY;
    for (int round = 0; round < bench.rounds(); ++round) {
        Picture picture({part}, camera_on(bench, part));
        picture.draw(progress);
        Stopwatch watch;
        picture.antialias(progress);
        best_s = std::min(best_s, watch.lap());
    }
    return 1000 * best_s;
}

}  // namespace

double frame_ms(const Bench& bench, const Workpiece& part) {
    return drawing_ms(bench, part, camera_on(bench, part), CastingMethod::best);
}

void measure_pictures(Bench& bench) {
    Sheet sheet{
        "A frame shows the whole part at 800 × 600, with one ray a pixel, shaded. Antialiasing "
        "then casts more rays through the pixels that differ from a neighbour.",
        {"Job", "Frame (ms)", "Antialiasing (ms)"}};
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const Workpiece part = part_of(work_of(bench.job(*workload)));
        sheet.rows.push_back({workload->name, frame_ms(bench, part), antialiasing_ms(bench, part)});
    }
    bench.add("pictures", "Pictures", sheet);
}

void measure_renderers(Bench& bench) {
    Sheet sheet{"A frame by each renderer, with the whole part in view at a zoom of 1.",
                {"Picture", "Zoom"}};
    Chart chart{
        "The two renderers against the number of pixels", {"Pixels", true}, {"Frame, ms", true}};
    const std::vector<std::pair<int, int>> shots = {{50, 1},  {100, 1},  {200, 1},  {400, 1},
                                                    {800, 1}, {1600, 1}, {800, 10}, {800, 1000}};
    for (const auto& [width, zoom] : shots)
        sheet.rows.push_back({fmt::format("{} × {}", width, width * 3 / 4), zoom});
    for (const Workload* workload : {&mask, &dome}) {
        const Workpiece part = part_of(work_of(bench.job(*workload)));
        for (const auto& [method, name] : {std::pair{CastingMethod::image_order, "image order"},
                                           {CastingMethod::hybrid, "hybrid"}}) {
            ChartSeries series{fmt::format("{}, {}", workload->name, name)};
            for (std::size_t row = 0; row < shots.size(); ++row) {
                const auto [width, zoom] = shots[row];
                Camera camera = camera_on(bench, part, width);
                const Size size = camera.size();
                camera.zoom(zoom, {size.width / 2.0, size.height / 3.0});
                const double ms = drawing_ms(bench, part, camera, method);
                sheet.rows[row].emplace_back(ms);
                if (zoom == 1) series.points.emplace_back(size.width * size.height, ms);
            }
            sheet.columns.push_back(series.name + " (ms)");
            chart.series.push_back(std::move(series));
        }
    }
    bench.add("renderers", "The two renderers", sheet);
    bench.add("renderers", chart);
}

}  // namespace millfield::bench
