#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// What a list of sweeps does to one cell.
struct Sifted {
    /// One sweep removes all of it.
    bool emptied = false;
    /// Otherwise, those that may make surface in it.
    std::vector<SweepId> sweeps;
};

/// Sifts one list for up to eight cells, the children of one branch, and passes over those that
/// are absent. A long list is shared among threads.
[[nodiscard]] std::array<Sifted, 8> sift(const SweepTable& table, std::span<const SweepId> ids,
                                         const std::array<std::optional<Box>, 8>& cells);

}  // namespace millfield
