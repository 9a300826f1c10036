#pragma once

#include <bit>

#include "octree/cell.hpp"
#include "octree/leaf_list.hpp"
#include "sdf/bundle.hpp"

namespace millfield {

/// The bundles of the leaves that a worker has met last, all of one workpiece.
class LeafBundles {
public:
    /// It lasts until the next call.
    const Bundle& of(const SweepTable& table, LeafList sweeps, const Cell& cell) {
        const auto address = std::bit_cast<std::uintptr_t>(sweeps.address());
        Slot& slot = slots_[(address * 0x9E3779B97F4A7C15U >> 40U) % slots_.size()];
        if (slot.list != sweeps.address()) {
            sweeps.unpack(ids_);
            slot.bundle.gather(table, ids_, cell.box());
            slot.list = sweeps.address();
        }
        return slot.bundle;
    }

private:
    struct Slot {
        const LeafList::Word* list = nullptr;
        Bundle bundle;
    };

    std::array<Slot, 64> slots_;
    std::vector<SweepId> ids_;
};

}  // namespace millfield
