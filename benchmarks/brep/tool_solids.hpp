#pragma once

// The swept solid of each move, which Open CASCADE subtracts from the part.

#include <TopoDS_Shape.hxx>
#include <optional>

#include "core/model/toolpath.hpp"

namespace millfield::brep {

/// One solid that takes from `stock` just what a move does, or nothing for a move that stays above
/// it or only withdraws. With `front_only`, a ball's solid leaves out the half ball that the move
/// before has cut. Throws for a move that the compared jobs do not have.
[[nodiscard]] std::optional<TopoDS_Shape> tool_solid(const Toolpath& path, std::size_t move,
                                                     const Box& stock, bool front_only);

}  // namespace millfield::brep
