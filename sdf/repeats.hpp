#pragma once

#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// Drops each sweep that makes the same surface in `cell` as an earlier one: a move that is
/// repeated or reversed, or that follows the same outline at another depth while only the tool's
/// wall is in the cell. Planes cannot separate equal curved surfaces, so culling leaves these.
void drop_repeats(const SweepTable& table, const Box& cell, std::vector<SweepId>& ids);

}  // namespace millfield
