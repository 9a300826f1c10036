#pragma once

#include <span>

#include "analysis/collisions/tool_assembly.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// For each move, the heights above its tip at which the same tool has already been along the same
/// plan. A contour in several steps down has its wall touch the tool all the way, which this
/// spares the proof of. `kits` has one for each cutter.
[[nodiscard]] std::vector<Span> retraced_heights(const Toolpath& path,
                                                 std::span<const ToolAssembly> kits);

/// The same from the earlier turns of one helix, once it has come to the share `u`.
[[nodiscard]] Span rewound_heights(const Toolpath& path, std::size_t index, double u,
                                   const ToolAssembly& kit);

}  // namespace millfield
