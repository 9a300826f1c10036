// millfield-kernels: times each field kernel on each instruction set of the machine, with Google
// Benchmark.

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <hwy/targets.h>

#include <map>

#include "benchmarks/support/result_writer.hpp"
#include "sdf/cull.hpp"
#include "sdf/ray_marcher.hpp"
#include "sdf/tabulate.hpp"

namespace millfield::bench {
namespace {

constexpr int passes = 64;

/// A kind of sweep to time. Each of its passes runs 2 mm along X.
struct PassKind {
    const char* name;
    ToolShape shape = ToolShape::bull;
    double rise = 0;
    bool is_arc = false;
    double lean_deg = 0;
    double turn_deg = 0;
};

constexpr std::array<PassKind, 8> pass_kinds = {{
    {.name = "Ball", .shape = ToolShape::ball, .rise = 0.2},
    {.name = "Level"},
    {.name = "Slanted", .rise = 0.2},
    {.name = "Arc", .is_arc = true},
    {.name = "Helix", .rise = 0.2, .is_arc = true},
    {.name = "Tilted", .lean_deg = 10},
    {.name = "Turning", .lean_deg = 10, .turn_deg = 1},
    {.name = "Turning ball", .shape = ToolShape::ball, .lean_deg = 10, .turn_deg = 1},
}};

Toolpath passes_of(const PassKind& kind) {
    Toolpath path;
    path.programs = {kind.name};
    path.settings = {{.cutter = 0}};
    Tool& tool = path.cutters.emplace_back();
    tool.shape = kind.shape;
    tool.diameter = 6;
    tool.corner_radius = kind.shape == ToolShape::bull ? 1 : 0;
    const MoveKind way = kind.is_arc ? MoveKind::arc : MoveKind::line;
    for (std::uint32_t i = 0; i < passes; ++i) {
        const double y = 2.0 * i / passes - 1;
        path.moves.push_back({{-1, y, 0}, i + 1, 0, 0, MoveKind::rapid, true, false});
        path.moves.push_back({{1, y, kind.rise}, i + 1, 0, i, way, false, false});
        if (kind.is_arc) path.arcs.push_back({{0, y + 10, 0}, Vec3::UnitZ(), 2 * std::atan(0.1)});
        if (kind.lean_deg == 0) continue;
        for (const double lean_deg : {kind.lean_deg, kind.lean_deg + kind.turn_deg})
            path.axes.push_back(ExactAngle(lean_deg).about(Vec3::UnitY(), Vec3::UnitZ()));
    }
    return path;
}

/// A 2 mm cell that the floor of the passes runs through, with their sweeps, as a leaf would hold
/// it.
struct SampleLeaf {
    explicit SampleLeaf(const PassKind& kind)
        : table(tabulate(passes_of(kind), 30)), ids(table.sweeps_in(table.all())) {
        bundle.gather(table, ids, cell);
    }

    /// A point of a low-discrepancy sequence, which covers the cell evenly.
    [[nodiscard]] static Vec3 point(int index) {
        const Eigen::Array3d steps = index * Eigen::Array3d(0.8191725, 0.6710436, 0.5497005);
        return 2 * (steps - steps.round());
    }

    Box cell{Vec3::Constant(-1), Vec3::Constant(1)};
    SweepTable table;
    std::vector<SweepId> ids;
    Bundle bundle;
};

// Each time_ function runs one query in a loop, and returns the number of items in an iteration.

std::size_t time_planes(benchmark::State& state, const SampleLeaf& leaf) {
    std::vector<LowerPlanes> planes;
    while (state.KeepRunning()) {
        find_lower_planes(leaf.bundle, leaf.cell, planes);
        benchmark::ClobberMemory();
    }
    return leaf.ids.size();
}

std::size_t time_fields(benchmark::State& state, const SampleLeaf& leaf) {
    std::array<Vec3, 8> points;
    for (int i = 0; i < std::ssize(points); ++i) points[i] = SampleLeaf::point(i);
    FieldSearch search;
    while (state.KeepRunning()) {
        for (const SweepId id : leaf.ids) {
            for (const Vec3& point : points)
                benchmark::DoNotOptimize(search.at(leaf.table[id], point, any_value));
        }
    }
    return leaf.ids.size() * points.size();
}

std::size_t time_rays(benchmark::State& state, const SampleLeaf& leaf) {
    std::array<Ray, 32> rays;
    for (int i = 0; i < std::ssize(rays); ++i) {
        const Vec3 across = 0.7 * SampleLeaf::point(i);
        rays[i] = {{across.x(), across.y(), 1}, Vec3(0.1, 0.1, -1).normalized()};
    }
    RayMarcher marcher;
    while (state.KeepRunning()) {
        for (const Ray& ray : rays) {
            const MarchEnd end = marcher.march(leaf.bundle, ray, {0, 2});
            if (!end.in_material || end.sweep == 0)
                throw std::logic_error("a ray has missed the cut");
        }
    }
    return rays.size();
}

struct KernelQuery {
    const char* name;
    std::size_t (*time)(benchmark::State&, const SampleLeaf&);
};

constexpr std::array<KernelQuery, 3> kernel_queries = {
    {{"Lower plane", time_planes}, {"Exact field", time_fields}, {"Ray", time_rays}}};

std::string case_name(const KernelQuery& query, const PassKind& kind, std::int64_t target) {
    return fmt::format("{}/{}/{}", query.name, kind.name, hwy::TargetName(target));
}

void register_case(const KernelQuery& query, const PassKind& kind, std::int64_t target) {
    benchmark::RegisterBenchmark(
        case_name(query, kind, target).c_str(), [=](benchmark::State& state) {
            hwy::SetSupportedTargetsForTest(target);
            state.counters["items"] = static_cast<double>(query.time(state, SampleLeaf(kind)));
        });
}

/// Keeps the least time for one item of each case, in nanoseconds.
class BestTimes : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            double& best = best_ns_.try_emplace(run.run_name.function_name, INFINITY).first->second;
            best = std::min(best, run.GetAdjustedCPUTime() / run.counters.at("items"));
        }
    }

    /// The cell for a case's time. It is empty if a filter has left the case out.
    [[nodiscard]] TableCell of(const std::string& name) const {
        return best_ns_.contains(name) ? TableCell(best_ns_.at(name)) : TableCell("");
    }

private:
    std::map<std::string, double> best_ns_;
};

void measure_kernels(const ResultWriter& results) {
    ResultTable table{
        "Processor time on one thread, by Google Benchmark, in a 2 mm cell that 64 passes cross. "
        "A lower plane is that of one sweep, an exact field is that of one sweep at one point, "
        "and a ray is walked through all the sweeps to the surface. The tool is a Ø6 R1 bull "
        "unless it is a ball.",
        {"Query", "Sweep"}};
    const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
    for (const std::int64_t target : targets) {
        table.columns.push_back(fmt::format("{} (ns)", hwy::TargetName(target)));
        for (const KernelQuery& query : kernel_queries) {
            for (const PassKind& kind : pass_kinds) register_case(query, kind, target);
        }
    }
    BestTimes times;
    benchmark::RunSpecifiedBenchmarks(&times);
    for (const KernelQuery& query : kernel_queries) {
        for (const PassKind& kind : pass_kinds) {
            std::vector<TableCell> row{query.name, kind.name};
            for (const std::int64_t target : targets)
                row.push_back(times.of(case_name(query, kind, target)));
            table.rows.push_back(std::move(row));
        }
    }
    results.add("kernels", "Kernels", table);
}

}  // namespace
}  // namespace millfield::bench

int main(int argc, char** argv) try {
    benchmark::Initialize(&argc, argv);
    if (argc != 2)
        throw std::invalid_argument("Usage: millfield-kernels FOLDER [--benchmark_OPTION]...");
    millfield::bench::measure_kernels(millfield::bench::ResultWriter(argv[1]));
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
