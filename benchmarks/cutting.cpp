// The time of a whole `millfield probe` process, which reads, cuts and probes a job: against the
// height map, the number of moves and the number of threads.

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <random>

#include "benchmarks/benchmarks.hpp"
#include "io/output_file.hpp"
#include "sdf/stock_field.hpp"
#include "simulation/job_source.hpp"

namespace millfield::bench {
namespace {

/// A CSV file of rays towards seeded points of the stock, most of which are high in it. A third of
/// the rays come straight down.
std::string rays_into(const Box& bounds, int count) {
    std::mt19937 random(1);
    const auto share = [&] { return static_cast<double>(random()) / 0x1p32; };
    std::string text = "ox,oy,oz,dx,dy,dz\n";
    for (int i = 0; i < count; ++i) {
        const Vec3 shares{share(), share(), std::sqrt(share())};
        const double tilt_rad = std::array{0.0, 0.7, 1.5}[i % 3] * share();
        const Vec3 way = Eigen::AngleAxisd(full_turn_rad * share(), Vec3::UnitZ()) *
                         Vec3(std::sin(tilt_rad), 0, -std::cos(tilt_rad));
        const Vec3 from = bounds.min() + shares.cwiseProduct(bounds.sizes()) - 300 * way;
        text += fmt::format("{},{},{},{},{},{}\n", from.x(), from.y(), from.z(), way.x(), way.y(),
                            way.z());
    }
    return text;
}

/// Writes a file of rays for the job, and returns the arguments with which `millfield` probes it.
std::vector<std::string> probe_arguments(const Harness& harness, const std::filesystem::path& job,
                                         std::vector<std::string> options = {}) {
    Warnings warnings;
    const Stock stock = std::get<Stock>(load_job({job}, warnings).stock.value_or(SolidFile{}));
    write_file(harness.scratch("rays.csv"),
               rays_into(bounds_of(stock), harness.unless_quick(20'000, 200)), {});
    options.insert(options.begin(), {"probe", job, "--rays", harness.scratch("rays.csv")});
    return options;
}

struct SimulateResult {
    std::size_t moves;
    double workpiece_mb;
    double removed_mm3;
};

SimulateResult run_simulate(const Harness& harness, const std::filesystem::path& job) {
    harness.run({"simulate", job, "--json"});
    const auto summary = nlohmann::json::parse(harness.output());
    return {summary.at("moves"), megabytes(summary.at("workpiece").at("bytes")),
            summary.at("removed_volume_mm3")};
}

}  // namespace

void measure_cutting(Harness& harness) {
    ResultTable table{"",
                      {"Job", "Moves", "Time (s)", "Height map (s)", "Ratio", "Workpiece (MB)",
                       "Peak memory (MB)"}};
    double worst_error = 0;
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const std::filesystem::path job = harness.job(*workload);
        const std::vector<std::string> command = probe_arguments(harness, job);
        const bool is_five_axis = workload == &impeller;
        const auto [map, cost] = harness.best_by_turns(
            [&] { return harness.run_height_map(is_five_axis ? mask : *workload); },
            [&] { return harness.run(command); });
        const SimulateResult part = run_simulate(harness, job);
        if (!is_five_axis)
            worst_error = std::max(worst_error, std::abs(map.removed_mm3 / part.removed_mm3 - 1));
        table.rows.push_back({workload->name,
                              part.moves,
                              cost.seconds,
                              is_five_axis ? TableCell("the mask's") : TableCell(map.seconds),
                              {cost.seconds / map.seconds, 2},
                              part.workpiece_mb,
                              cost.peak_mb});
    }
    table.method = fmt::format(
        "The time is that of the whole process of `millfield probe JOB --rays FILE`, which reads "
        "the program, cuts it, and answers 20,000 random rays. The height map has cells of 0.1 "
        "mm, is vectorised for this processor, has the same threads, and is timed for its cutting "
        "alone. Its removed volumes are within {:.3f} % of ours. It cannot cut the impeller. The "
        "workpiece is the octree with its table of sweeps.",
        100 * worst_error);
    harness.add("cutting", "Cutting", table);
}

void measure_growth(Harness& harness) {
    ResultTable table{
        "The process of `millfield probe` on the dome, with a finer or coarser spiral.",
        {"Moves", "Time (s)", "Time a move (µs)", "Workpiece (MB)", "Peak memory (MB)"}};
    Chart chart{"Growth with the number of moves, on the dome",
                {"Moves", true},
                {"Relative to the smallest job", true},
                {{"Time"}, {"Peak memory"}, {"In proportion", {}, SeriesStyle::line}}};
    Eigen::Array3d first = Eigen::Array3d::Zero();
    for (const double scale :
         harness.unless_quick<std::vector<double>>({0.1, 0.3, 1, 3, 10}, {1, 10})) {
        const std::filesystem::path job = harness.job(dome, scale);
        const ProcessCost cost = harness.best_run(probe_arguments(harness, job));
        const SimulateResult part = run_simulate(harness, job);
        const auto moves = static_cast<double>(part.moves);
        const Eigen::Array3d figures(cost.seconds, cost.peak_mb, moves);
        if (table.rows.empty()) first = figures;
        for (int i = 0; i < 3; ++i)
            chart.series[i].points.emplace_back(moves, figures[i] / first[i]);
        table.rows.push_back({part.moves, cost.seconds, 1e6 * cost.seconds / moves,
                              part.workpiece_mb, cost.peak_mb});
    }
    harness.add("growth", "Growth", table);
    harness.add("growth", chart);
}

void measure_threads(Harness& harness) {
    ResultTable table{"The process of `millfield probe`, with `--threads`.",
                      {"Job", "One thread (s)", "Two threads (s)", "Speed-up"}};
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const auto on = [&](const char* threads) {
            return [&harness, command = probe_arguments(harness, harness.job(*workload),
                                                        {"--threads", threads})] {
                return harness.run(command);
            };
        };
        const auto [one, two] = harness.best_by_turns(on("1"), on("2"));
        table.rows.push_back({workload->name, one.seconds, two.seconds, one.seconds / two.seconds});
    }
    harness.add("threads", "Threads", table);
}

}  // namespace millfield::bench
