// Figure 17 of Sullivan et al.: the cusps between level passes of a ball, against their circles.

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/support/program_text.hpp"
#include "simulation/part.hpp"

namespace millfield::bench {
namespace {

constexpr double ball_radius = 2;
constexpr double stepover = 0.1;
constexpr double floor_z = -1;

Workpiece cusped_block(const Harness& harness) {
    ProgramText program;
    program.use(1, 1000);
    program.raster([](double, double) { return floor_z; }, {{-50 * stepover, 50 * stepover}, 101},
                   {{-8, 8}, 2}, false);
    return finished_part_of(
        prepared_job_of(program.save(harness.scratch("cusps"),
                                     "stock = { min = [-5, -5, -10], max = [5, 5, 0] }\n"
                                     "tool = [{ number = 1, shape = 'ball', diameter = 4 }]\n")));
}

/// The height of the surface above the floor, by closed form.
double circle_nm(double x) {
    const double off = std::remainder(x, stepover);
    return 1e6 * (ball_radius - std::sqrt(ball_radius * ball_radius - off * off));
}

/// The height of the surface above the floor, by a ray.
double surface_nm(const Workpiece& part, double x) {
    const std::optional<SurfacePoint> hit =
        probe(part, std::array{ray_from_above(part, {x, 0})}, Progress()).front();
    if (!hit) throw std::runtime_error("a ray has missed the cusps");
    return 1e6 * (hit->point.z() - floor_z);
}

}  // namespace

void measure_cusp(Harness& harness) {
    const Workpiece part = cusped_block(harness);
    ChartSeries circles{"Closed form", {}, SeriesStyle::line};
    ChartSeries rays{"Rays", {}, SeriesStyle::dots};
    const Spacing xs{{0, 3 * stepover}, 601};
    double worst_nm = 0;
    for (int i = 0; i < xs.count; ++i) {
        const double height_nm = surface_nm(part, xs[i]);
        worst_nm = std::max(worst_nm, std::abs(height_nm - circle_nm(xs[i])));
        circles.points.emplace_back(1000 * xs[i], circle_nm(xs[i]));
        if (i % 10 == 0) rays.points.emplace_back(1000 * xs[i], height_nm);
    }
    harness.add(
        "cusp", "The cusp profile",
        {"A ball of Ø4 makes level passes 0.1 mm apart, and 601 rays come down across three of "
         "them. The paper's figure 17 has an error of about 4 nm.",
         {"Cusp by closed form (nm)", "Cusp by a ray (nm)", "Worst error of all rays (nm)"},
         {{{circle_nm(stepover / 2), 2}, {surface_nm(part, stepover / 2), 2}, {worst_nm, 2}}}});
    harness.add("cusp", {"Cusps between passes of a Ø4 ball, 0.1 mm apart",
                         {"Across the passes, µm"},
                         {"Height, nm"},
                         {circles, rays}});
}

}  // namespace millfield::bench
