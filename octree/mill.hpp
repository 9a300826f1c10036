#pragma once

#include "core/setup.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// Uncut stock that the moves of `path` can be cut from. A tool with no stated length is made long
/// enough to cut all that lies along its axis.
[[nodiscard]] Workpiece prepare(const Stock& stock, const Toolpath& path,
                                const ToolsByNumber& tools);

/// The finished part.
[[nodiscard]] Workpiece mill(const Stock& stock, const Toolpath& path, const ToolsByNumber& tools,
                             Progress& progress);

}  // namespace millfield
