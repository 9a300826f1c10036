#pragma once

// The range of heights above a tool's tip that an earlier pass on the same XY path has emptied, and
// that therefore needs no search for collisions. In a contour with several steps down, the wall
// touches the tool all the way, and proving that it only touches is slow.

#include <span>

#include "analysis/collisions/tool_assembly.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// For each move, the heights above its tip that the same tool's flutes have already cleared, on
/// earlier moves with the same plan view. The span is reversed if there are none. `assemblies` has
/// an entry for each cutter.
[[nodiscard]] std::vector<Span> retraced_heights(const Toolpath& path,
                                                 std::span<const ToolAssembly> assemblies);

/// The heights that the earlier turns of one helix have cleared, once it has come to the fraction
/// `u`.
[[nodiscard]] Span helix_cleared_heights(const Toolpath& path, std::size_t index, double u,
                                         const ToolAssembly& assembly);

}  // namespace millfield
