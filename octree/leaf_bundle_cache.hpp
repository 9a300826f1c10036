#pragma once

// A cache that spares neighbouring queries from gathering the same leaf's sweeps again.

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "octree/cell.hpp"
#include "octree/leaf_list.hpp"
#include "sdf/bundle.hpp"

namespace millfield {

/// The bundles of the leaves that one worker has used last, all of one workpiece. It is a
/// direct-mapped cache, whose key is the address of the leaf's list.
class LeafBundleCache {
public:
    /// The bundle of the leaf in `cell`, which must list a sweep. It is valid until the next call.
    const Bundle& of(const SweepTable& table, LeafList sweeps, const Cell& cell) {
        MILLFIELD_ASSERT(!sweeps.empty());
        const auto address = std::bit_cast<std::uintptr_t>(sweeps.address());
        // Fibonacci hashing: the factor is 2^64 divided by the golden ratio.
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
