#pragma once

#include "core/model/operation.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// Long enough for a tool with no stated length to cut all that lies along its axis.
[[nodiscard]] double default_length_for(const Stock& stock, const Toolpath& path);

/// Uncut stock that the moves of `path` can be cut from.
[[nodiscard]] Workpiece prepare(const Stock& stock, const Toolpath& path);

/// The part that `history` leaves, which the moves of `next` can be cut from.
[[nodiscard]] Workpiece prepare(const History& history, const Operation& next, Progress& progress);

/// The finished part.
[[nodiscard]] Workpiece mill(const Stock& stock, const Toolpath& path, Progress& progress);

}  // namespace millfield
