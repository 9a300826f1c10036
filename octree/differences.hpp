#pragma once

// Where two states of a workpiece differ, so that playback can redraw only those places.

#include <functional>

#include "octree/workpiece.hpp"

namespace millfield {

/// Calls `visit` with boxes that together hold every point at which two workpieces differ. They
/// must have the same stock and the same table of sweeps. Subtrees that they share are skipped, and
/// a cell no wider than `min_side` is reported whole.
void for_each_difference(const Workpiece& one, const Workpiece& other, double min_side,
                         const std::function<void(const Box&)>& visit);

}  // namespace millfield
