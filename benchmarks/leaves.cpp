// Figure 20 of Sullivan et al.: memory, cutting and rendering against the size of the octree's
// leaves.

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/rendering.hpp"

namespace millfield::bench {
namespace {

/// The rule with every limit on the length of a leaf's list multiplied by `factor`.
Subdivision with_limits_scaled(Subdivision rule, double factor) {
    rule.sweeps_at_tool_radius *= factor;
    for (std::size_t* limit : {&rule.min_sweeps, &rule.max_sweeps})
        *limit = static_cast<std::size_t>(static_cast<double>(*limit) * factor);
    return rule;
}

}  // namespace

void measure_leaves(Harness& harness) {
    ResultTable table{
        "The mask, with every limit on the length of a leaf's list multiplied by a factor. The "
        "surface is the same in each row.",
        {"Factor", "Sweeps a leaf", "Leaves", "Workpiece (MB)", "Cutting (s)", "Frame (ms)"}};
    Chart chart{"Leaf size against memory, cutting and rendering, on the mask",
                {"Mean number of sweeps in a leaf", true},
                {"Relative to the default", true},
                {{"Workpiece"}, {"Cutting"}, {"Frame"}}};
    const PreparedJob job = prepared_job_of(harness.job(mask));
    const auto sweeps = std::make_shared<const SweepTable>(job.blank.sweeps());
    Eigen::Array3d by_default = Eigen::Array3d::Ones();
    for (const double factor :
         harness.unless_quick<std::vector<double>>({0.25, 0.5, 1, 2, 4, 8, 16}, {1, 4})) {
        const Workpiece blank(job.blank.stock(), sweeps,
                              with_limits_scaled(job.blank.subdivision(), factor));
        Workpiece part = blank;
        Progress progress;
        const double cut_s = harness.best_s([&] { part = blank.cut(sweeps->all(), progress); });
        const TreeSize size = part.size();
        const double length =
            static_cast<double>(size.listed_sweeps) / static_cast<double>(size.leaves);
        const Eigen::Array3d costs(megabytes(size.bytes), cut_s, frame_ms(harness, part));
        if (factor == 1) by_default = costs;
        for (int i = 0; i < 3; ++i) chart.series[i].points.emplace_back(length, costs[i]);
        table.rows.push_back(
            {{factor, factor < 1 ? 2 : 0}, length, size.leaves, costs[0], costs[1], costs[2]});
    }
    for (int i = 0; i < 3; ++i) {
        for (ImagePoint& point : chart.series[i].points) point.y() /= by_default[i];
    }
    harness.add("leaves", "Leaf size", table);
    harness.add("leaves", chart);
}

}  // namespace millfield::bench
