#include "analysis/collisions/path_index.hpp"

#include <limits>
#include <utility>

#include "core/support/parallel.hpp"

namespace millfield {

PathIndex::PathIndex(const SweepTable& table) : table_(table) {
    constexpr std::size_t boxes_per_task = 8192;
    std::vector<Box> below;
    for (std::size_t count = table.all().last / group_size; count > 0; count /= group_size) {
        std::vector<Box> boxes(count);
        const Chunks tasks{count, boxes_per_task};
        parallel_for(tasks.count(), [&](std::size_t task) {
            for (std::size_t i = group_size * tasks.begin(task); i < group_size * tasks.end(task);
                 ++i) {
                const auto id = static_cast<SweepId>(i);
                if (!below.empty()) {
                    boxes[i / group_size].extend(below[i]);
                } else if (table.is_sweep(id)) {
                    boxes[i / group_size].extend(path_box_of(id));
                }
            }
        });
        levels_.push_back(groups_of(boxes));
        below = std::move(boxes);
    }
}

std::vector<PathIndex::Group> PathIndex::groups_of(const std::vector<Box>& boxes) {
    // Relative to a box's distance from the origin, this covers the roundings of `gaps_of`.
    constexpr double rounding = 16 * std::numeric_limits<float>::epsilon();
    std::vector<Group> groups((boxes.size() + group_size - 1) / group_size);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        Group& group = groups[i / group_size];
        const auto row = static_cast<Eigen::Index>(i % group_size);
        const Box& box = boxes[i];
        if (box.isEmpty()) {
            group.half_sizes.row(row).setConstant(static_cast<float>(-coordinate_limit));
            continue;
        }
        const double widening =
            rounding * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).sum();
        group.centres.row(row) = box.center().cast<float>();
        group.half_sizes.row(row) = (box.sizes().array() / 2 + widening).cast<float>();
    }
    return groups;
}

Eigen::Array4f PathIndex::gaps_of(const Group& group, const Search& search) {
    const auto gaps_along = [&](const Eigen::Vector3f& direction, double place) -> Eigen::Array4f {
        return ((group.centres * direction).array() - static_cast<float>(place)).abs() -
               (group.half_sizes * direction.cwiseAbs()).array();
    };
    return gaps_along(search.frame.x.cast<float>(), search.point.x())
        .max(gaps_along(search.frame.y.cast<float>(), search.point.y()));
}

bool PathIndex::is_near(SweepId id, const Search& search) const {
    if (!table_.is_sweep(id)) return false;
    const PlanFrame& frame = search.frame;
    const Box box = path_box_of(id);
    const Vec3 half = box.sizes() / 2;
    const Eigen::Array2d reach(frame.x.cwiseAbs().dot(half), frame.y.cwiseAbs().dot(half));
    return ((frame.plan_of(box.center()) - search.point).array().abs() <= reach + search.margin)
        .all();
}

Box PathIndex::path_box_of(SweepId id) const {
    return grown(Box(table_.knot(id - 1).tip).extend(table_.knot(id).tip),
                 table_.type_of(id).chord_error);
}

}  // namespace millfield
