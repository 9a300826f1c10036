#include "octree/recent_sweeps.hpp"

#include "core/support/assert.hpp"

namespace millfield {

void RecentSweeps::add_near(const Box& box, SweepId end, std::vector<SweepId>& found) {
    MILLFIELD_ASSERT(end >= first_);
    const std::size_t count = end - first_;
    for (std::size_t i = boxes_.size(); i < count; ++i) {
        const auto id = static_cast<SweepId>(first_ + i);
        boxes_.push_back(table_.is_sweep(id) ? table_[id].bounds() : Box());
        groups_.resize(i / group + 1);
        groups_.back().extend(boxes_.back());
        clusters_.resize(i / (group * group) + 1);
        clusters_.back().extend(boxes_.back());
    }
    for (std::size_t i = 0; i < count;) {
        if (i % (group * group) == 0 && !clusters_[i / (group * group)].intersects(box)) {
            i += group * group;
        } else if (i % group == 0 && !groups_[i / group].intersects(box)) {
            i += group;
        } else {
            if (boxes_[i].intersects(box)) found.push_back(static_cast<SweepId>(first_ + i));
            ++i;
        }
    }
}

}  // namespace millfield
