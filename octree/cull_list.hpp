#pragma once

// Culling a list of sweeps for the children of a cell, with the proofs of sdf/cull.hpp. Cutting
// does this at every level, and so do the queries that divide a leaf further.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// What a list of sweeps does to one cell.
struct CulledList {
    /// Whether one sweep removes the whole cell.
    bool emptied = false;
    /// If not, the sweeps that may form surface in it.
    std::vector<SweepId> sweeps;
};

/// Culls one list for each of up to eight neighbouring cells. An absent cell gets an empty list. A
/// long list is shared among threads, which does not change the result.
[[nodiscard]] std::array<CulledList, 8> cull_list(const SweepTable& table,
                                                  std::span<const SweepId> ids,
                                                  const std::array<std::optional<Box>, 8>& cells);

}  // namespace millfield
