#pragma once

// Finds the earlier sweeps whose tips passed over or under a point, the latest first.

#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// The two directions square to a tool's axis. What is seen along that axis is its "plan".
struct PlanFrame {
    explicit PlanFrame(const Vec3& tool_axis)
        : axis(tool_axis), x(tool_axis.unitOrthogonal()), y(tool_axis.cross(x)) {}

    [[nodiscard]] Eigen::Vector2d plan_of(const Vec3& point) const {
        return {x.dot(point), y.dot(point)};
    }

    Vec3 axis;
    Vec3 x;
    Vec3 y;
};

/// A hierarchy of boxes about the tips' paths. Sweeps that follow each other lie close together, so
/// runs of them need no sorting. It never changes, so threads may share one.
class PathIndex {
public:
    explicit PathIndex(const SweepTable& table);

    /// Calls `visit(id)` for sweeps before `end` whose path may pass within `margin` of a point of
    /// the plan, until that returns true. It gives up after a fixed effort, so it may miss some.
    template <class Visit>
    void search_back(const PlanFrame& frame, const Eigen::Vector2d& point, double margin,
                     SweepId end, const Visit& visit) const {
        const auto is_near = [&](const Box& box) {
            if (box.isEmpty()) return false;
            const Vec3 half = box.sizes() / 2;
            const Eigen::Array2d reach(frame.x.cwiseAbs().dot(half), frame.y.cwiseAbs().dot(half));
            return ((frame.plan_of(box.center()) - point).array().abs() <= reach + margin).all();
        };
        for (int tests = 0; end > 0 && tests < max_tests; ++tests) {
            // The widest run that ends here is tried first, and then its last part, and so on.
            std::size_t level = levels_ending_at(end);
            for (; level > 0 && is_near(levels_[level - 1][(end >> run_bits * level) - 1]); --level)
                ++tests;
            end -= SweepId{1} << run_bits * level;
            if (level == 0 && table_.is_sweep(end) && is_near(path_box_of(end)) && visit(end))
                return;
        }
    }

private:
    /// A box holds two to the power of this many sweeps, or boxes of the level below.
    static constexpr std::size_t run_bits = 2;
    /// That many tests take a few microseconds, which is less than any search of the material. They
    /// reach back over dozens of passes.
    static constexpr int max_tests = 600;

    [[nodiscard]] std::size_t levels_ending_at(SweepId end) const;
    [[nodiscard]] Box path_box_of(SweepId id) const;

    const SweepTable& table_;
    /// The boxes of the shortest runs, then of the next longer, and so on. Only whole runs have
    /// one.
    std::vector<std::vector<Box>> levels_;
};

}  // namespace millfield
