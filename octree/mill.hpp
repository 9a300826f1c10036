#pragma once

// Making a workpiece from stock and a toolpath, which is where most users of the kernel start.

#include "core/model/operation.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// The length to give a tool that states none, which is long enough to cut all that lies along its
/// axis. It is 0 if every tool states its length.
[[nodiscard]] double default_length_for(const Stock& stock, const Toolpath& path);

/// The uncut stock, with the sweeps of `path` ready to be cut from it.
[[nodiscard]] Workpiece prepare(const Stock& stock, const Toolpath& path);

/// The part that the operations of `history` leave, with the sweeps of `next` ready to be cut from
/// it.
[[nodiscard]] Workpiece prepare(const History& history, const Operation& next, Progress& progress);

/// The finished part: the stock less all of `path`.
[[nodiscard]] Workpiece mill(const Stock& stock, const Toolpath& path, Progress& progress);

}  // namespace millfield
