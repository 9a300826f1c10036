#pragma once

#include "octree/workpiece.hpp"

namespace millfield {

/// Uncut stock that the moves of `path` can be cut from. A tool with no stated length is made long
/// enough to cut all that lies along its axis.
[[nodiscard]] Workpiece prepare(const Stock& stock, const Toolpath& path);

/// The finished part.
[[nodiscard]] Workpiece mill(const Stock& stock, const Toolpath& path, Progress& progress);

}  // namespace millfield
