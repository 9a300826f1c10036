#pragma once

// Finds the earlier sweeps whose tips passed over or under a point, the latest first.

#include <cstdint>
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

/// A visitor's answer to one sweep: it is not what is sought, it is and more are needed, or the
/// search can end.
enum class VisitResult : std::uint8_t { no_match, match, done };

/// A hierarchy of boxes about the tips' paths. Sweeps that follow each other lie close together, so
/// runs of them need no sorting. It never changes, so threads may share one.
class PathIndex {
public:
    explicit PathIndex(const SweepTable& table);

    /// Calls `visit(id)` for sweeps before `end` whose path may pass within `margin` of a point of
    /// the plan, until that returns `VisitResult::done`. It gives up after a fixed effort, and
    /// sooner if no sweep has matched, so it may miss some.
    template <class Visit>
    void search_back(const PlanFrame& frame, const Eigen::Vector2d& point, double margin,
                     SweepId end, const Visit& visit) const {
        Search search{frame, point, margin};
        // The sweeps before `end` are, at each level, the runs before its own in one group.
        for (std::size_t level = 0; end > 0; ++level, end /= group_size) {
            if (search_group(search, level, end / group_size, end % group_size, visit)) return;
        }
    }

private:
    /// A run is this many sweeps, or runs of the level below. Level 0 is the sweeps themselves.
    static constexpr SweepId group_size = 4;
    /// Testing that many groups takes a few microseconds, which is less than any search of the
    /// material. They reach back over dozens of passes.
    static constexpr int max_groups = 200;
    /// Until a sweep has matched, only so many are tested, which cover the last few passes. A path
    /// that follows none of those seldom follows an older one.
    static constexpr int max_groups_without_match = 48;

    /// The boxes of one group of runs, a row for each, so that all are tested at once.
    struct Group {
        Eigen::Matrix<float, group_size, 3> centres = decltype(centres)::Zero();
        /// Each has a margin for rounding to float. Those of a run without sweeps are negative.
        Eigen::Matrix<float, group_size, 3> half_sizes = decltype(half_sizes)::Zero();
    };

    struct Search {
        const PlanFrame& frame;
        const Eigen::Vector2d& point;
        double margin;
        int groups = 0;
        int allowed_groups = max_groups_without_match;
    };

    /// Searches the first `count` runs of a group, the latest first. True if the search is over.
    template <class Visit>
    bool search_group(Search& search, std::size_t level, SweepId group, SweepId count,
                      const Visit& visit) const {
        if (count == 0) return false;
        if (++search.groups > search.allowed_groups) return true;
        const Eigen::Array4f gaps =
            level == 0 ? Eigen::Array4f::Zero() : gaps_of(levels_[level - 1][group], search);
        for (SweepId i = count; i-- > 0;) {
            if (gaps[i] > search.margin) continue;
            const SweepId run = group * group_size + i;
            if (level > 0) {
                if (search_group(search, level - 1, run, group_size, visit)) return true;
            } else if (is_near(run, search)) {
                const VisitResult result = visit(run);
                if (result == VisitResult::done) return true;
                if (result == VisitResult::match) search.allowed_groups = max_groups;
            }
        }
        return false;
    }

    /// How far, at least, each box is from the point in the plan.
    [[nodiscard]] static Eigen::Array4f gaps_of(const Group& group, const Search& search);
    [[nodiscard]] bool is_near(SweepId id, const Search& search) const;
    [[nodiscard]] Box path_box_of(SweepId id) const;
    [[nodiscard]] static std::vector<Group> groups_of(const std::vector<Box>& boxes);

    const SweepTable& table_;
    /// The boxes of the shortest runs, then of the next longer, and so on. Only whole runs have
    /// one.
    std::vector<std::vector<Group>> levels_;
};

}  // namespace millfield
