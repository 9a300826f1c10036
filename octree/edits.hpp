#pragma once

#include <functional>

#include "octree/workpiece.hpp"

namespace millfield {

/// Calls `visit` with boxes that together hold every point at which two states of one blank differ.
/// Subtrees that they share are passed over, and no box is divided below `finest`.
void for_each_edit(const Workpiece& one, const Workpiece& other, double finest,
                   const std::function<void(const Box&)>& visit);

}  // namespace millfield
