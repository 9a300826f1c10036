#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// A divided cell. Each child is empty, a further Branch, or a leaf: stock less the sweeps that it
/// lists, which may be none. A Branch never changes once made, so workpieces can share it.
struct Branch {
    std::array<std::shared_ptr<const Branch>, 8> branches;
    /// The leaves' lists, one after another.
    std::vector<SweepId> sweeps;
    std::array<std::uint32_t, 9> starts{};
    std::uint8_t empty_bits = 0;

    [[nodiscard]] bool is_empty(unsigned child) const { return ((empty_bits >> child) & 1U) != 0; }
    [[nodiscard]] std::span<const SweepId> sweeps_of(unsigned child) const {
        return {sweeps.data() + starts[child], sweeps.data() + starts[child + 1]};
    }
};

}  // namespace millfield
