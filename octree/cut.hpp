#pragma once

// Cutting a batch of sweeps from the octree. Workpiece::cut is the way to call it.

#include <memory>

#include "octree/workpiece.hpp"

namespace millfield {

/// The root of a tree that is `before` less `batch`. Subtraction commutes, so the whole batch goes
/// down the tree at once, and each child keeps only the sweeps that can matter in it.
[[nodiscard]] std::shared_ptr<const Branch> cut_root(const Workpiece& before, SweepRange batch,
                                                     Progress& progress);

}  // namespace millfield
