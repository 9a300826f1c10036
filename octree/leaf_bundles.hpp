#pragma once

#include <bit>

#include "octree/cell.hpp"
#include "sdf/bundle.hpp"

namespace millfield {

/// The bundles of the leaves that a worker has met last, all of one workpiece.
class LeafBundles {
public:
    /// It lasts until the next call.
    const Bundle& of(const SweepTable& table, std::span<const SweepId> sweeps, const Cell& cell) {
        const auto address = std::bit_cast<std::uintptr_t>(sweeps.data());
        Slot& slot = slots_[(address * 0x9E3779B97F4A7C15U >> 40U) % slots_.size()];
        if (slot.list != sweeps.data()) {
            table.prefetch(sweeps);
            slot.bundle.gather(table, sweeps, {cell.low, cell.low + Vec3::Constant(cell.side)});
            slot.list = sweeps.data();
        }
        return slot.bundle;
    }

private:
    struct Slot {
        const SweepId* list = nullptr;
        Bundle bundle;
    };

    std::array<Slot, 64> slots_;
};

}  // namespace millfield
