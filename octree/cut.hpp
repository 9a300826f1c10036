#pragma once

#include "octree/workpiece.hpp"

namespace millfield {

/// The root of `before` with `batch` subtracted. Subtraction commutes, so the whole batch goes down
/// the tree at once, and each child takes only what can matter in it.
[[nodiscard]] std::shared_ptr<const Branch> cut_root(const Workpiece& before, SweepRange batch,
                                                     Progress& progress);

}  // namespace millfield
