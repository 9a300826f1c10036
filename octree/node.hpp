#pragma once

// The octree's nodes: Branch is how they are stored, and OctreeNode is how they are read.

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "octree/cell.hpp"
#include "octree/leaf_list.hpp"

namespace millfield {

/// The eight children of a divided cell. Each is empty, a further Branch, or a leaf: stock less the
/// sweeps that it lists, which may be none. A Branch never changes once it is made, so workpieces
/// can share it.
struct Branch {
    /// Null for a child that is empty or a leaf.
    std::array<std::shared_ptr<const Branch>, 8> branches;
    /// The leaves' packed lists, one after another.
    std::vector<LeafList::Word> words;
    /// Child i has the words from `starts[i]` up to `starts[i + 1]`.
    std::array<std::uint32_t, 9> starts{};
    /// Bit i is set if child i is empty.
    std::uint8_t empty_bits = 0;

    [[nodiscard]] bool is_empty(unsigned child) const { return ((empty_bits >> child) & 1U) != 0; }
    [[nodiscard]] LeafList sweeps_of(unsigned child) const {
        MILLFIELD_ASSERT(child < 8 && starts[child] <= starts[child + 1] &&
                         starts[child + 1] <= words.size());
        return LeafList({words.data() + starts[child], words.data() + starts[child + 1]});
    }
};

/// A view of one cell and of what a workpiece has in it. It is a branch, or empty, or else a leaf.
/// The workpiece must outlive it.
struct OctreeNode {
    Cell cell;
    /// The children, or null if the cell is not divided.
    const Branch* branch = nullptr;
    /// Whether the cell is known to hold no material.
    bool empty = false;
    /// The sweeps of a leaf. Other nodes have none.
    LeafList sweeps{};

    [[nodiscard]] bool is_branch() const { return branch != nullptr; }

    /// The node in `cell.child(index)`. The children of a leaf are leaves with the same sweeps, and
    /// those of an empty node are empty, so a walk may go on dividing below the stored tree.
    [[nodiscard]] OctreeNode child(unsigned index) const {
        if (branch == nullptr) return {cell.child(index), nullptr, empty, sweeps};
        return {cell.child(index), branch->branches[index].get(), branch->is_empty(index),
                branch->sweeps_of(index)};
    }

    /// The same as `child(index).empty`, but cheaper.
    [[nodiscard]] bool is_child_empty(unsigned index) const {
        return branch != nullptr ? branch->is_empty(index) : empty;
    }

    /// Starts to load a branch's children into the cache, for a walk that will read most of them.
    void prefetch_children() const {
        MILLFIELD_ASSERT(is_branch());
        for (unsigned i = 0; i < 8; ++i) {
            const Branch* deeper = branch->branches[i].get();
            __builtin_prefetch(deeper != nullptr ? static_cast<const void*>(&deeper->words)
                                                 : branch->sweeps_of(i).address());
        }
    }
};

}  // namespace millfield
