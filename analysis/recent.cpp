#include "analysis/recent.hpp"

namespace millfield {

void Recent::add_near(const Box& box, SweepId end, std::vector<SweepId>& found) {
    const std::size_t count = end - first_;
    for (std::size_t i = boxes_.size(); i < count; ++i) {
        const auto id = static_cast<SweepId>(first_ + i);
        boxes_.push_back(table_.is_sweep(id) ? table_[id].bounds() : Box());
        groups_.resize(i / group + 1);
        groups_.back().extend(boxes_.back());
    }
    for (std::size_t start = 0; start < count; start += group) {
        if (!groups_[start / group].intersects(box)) continue;
        for (std::size_t i = start; i < std::min(start + group, count); ++i) {
            if (boxes_[i].intersects(box)) found.push_back(static_cast<SweepId>(first_ + i));
        }
    }
}

}  // namespace millfield
