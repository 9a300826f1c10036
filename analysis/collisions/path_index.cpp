#include "analysis/collisions/path_index.hpp"

#include <algorithm>
#include <bit>

#include "core/support/parallel.hpp"

namespace millfield {

PathIndex::PathIndex(const SweepTable& table) : table_(table) {
    constexpr std::size_t run = 1U << run_bits;
    constexpr std::size_t boxes_per_task = 8192;
    for (std::size_t count = table.all().last / run; count > 0; count /= run) {
        std::vector<Box> boxes(count);
        const Chunks tasks{count, boxes_per_task};
        parallel_for(tasks.count(), [&](std::size_t task) {
            for (std::size_t i = run * tasks.begin(task); i < run * tasks.end(task); ++i) {
                const auto id = static_cast<SweepId>(i);
                if (!levels_.empty()) {
                    boxes[i / run].extend(levels_.back()[i]);
                } else if (table.is_sweep(id)) {
                    boxes[i / run].extend(path_box_of(id));
                }
            }
        });
        levels_.push_back(std::move(boxes));
    }
}

std::size_t PathIndex::levels_ending_at(SweepId end) const {
    return std::min(std::countr_zero(end) / run_bits, levels_.size());
}

Box PathIndex::path_box_of(SweepId id) const {
    return grown(Box(table_.knot(id - 1).tip).extend(table_.knot(id).tip),
                 table_.type_of(id).chord_error);
}

}  // namespace millfield
