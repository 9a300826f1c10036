#pragma once

#include <array>
#include <memory>
#include <vector>

#include "octree/leaf_list.hpp"

namespace millfield {

/// A divided cell. Each child is empty, a further Branch, or a leaf: stock less the sweeps that it
/// lists, which may be none. A Branch never changes once made, so workpieces can share it.
struct Branch {
    std::array<std::shared_ptr<const Branch>, 8> branches;
    /// The leaves' lists, one after another.
    std::vector<LeafList::Word> words;
    std::array<std::uint32_t, 9> starts{};
    std::uint8_t empty_bits = 0;

    [[nodiscard]] bool is_empty(unsigned child) const { return ((empty_bits >> child) & 1U) != 0; }
    [[nodiscard]] LeafList sweeps_of(unsigned child) const {
        return LeafList({words.data() + starts[child], words.data() + starts[child + 1]});
    }
};

}  // namespace millfield
