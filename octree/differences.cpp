#include "octree/differences.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "octree/walk.hpp"

namespace millfield {
namespace {

/// The same cell in two workpieces.
struct NodePair {
    OctreeNode one;
    OctreeNode other;

    [[nodiscard]] NodePair child(unsigned index) const {
        return {one.child(index), other.child(index)};
    }
};

/// Reports the differences within each pair of nodes that a walk visits.
struct DifferenceFinder {
    const SweepTable& table;
    double min_side;
    const std::function<void(const Box&)>& report;

    WalkStep operator()(const NodePair& pair) const {
        const auto& [one, other] = pair;
        if (one.empty == other.empty && one.branch == other.branch && one.sweeps == other.sweeps)
            return WalkStep::skip;
        const Box box = one.cell.box();
        const bool same_kind = one.empty == other.empty && one.is_branch() == other.is_branch();
        if (one.cell.side <= min_side || !same_kind) {
            report(box);
        } else if (one.is_branch()) {
            return WalkStep::descend;
        } else {
            const std::vector<SweepId> ids = one.sweeps.ids();
            const std::vector<SweepId> other_ids = other.sweeps.ids();
            report_unshared(ids, other_ids, box);
            report_unshared(other_ids, ids, box);
        }
        return WalkStep::skip;
    }

    /// Reports each of `ids` that `other_ids` lacks. A leaf with few sweeps may be as wide as the
    /// stock, so only the part of it within the sweep's bounds is reported.
    void report_unshared(std::span<const SweepId> ids, std::span<const SweepId> other_ids,
                         const Box& cell) const {
        for (const SweepId id : ids) {
            if (std::ranges::find(other_ids, id) != other_ids.end()) continue;
            const Box changed = table[id].bounds().intersection(cell);
            if (!changed.isEmpty()) report(changed);
        }
    }
};

}  // namespace

void for_each_difference(const Workpiece& one, const Workpiece& other, double min_side,
                         const std::function<void(const Box&)>& visit) {
    MILLFIELD_ASSERT(one.root_cell().box().isApprox(other.root_cell().box()));
    walk_octree(NodePair{one.root_node(), other.root_node()},
                DifferenceFinder{one.sweeps(), min_side, visit});
}

}  // namespace millfield
