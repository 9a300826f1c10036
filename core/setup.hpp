#pragma once

// What a toolpath needs before it can be cut.

#include <map>

#include "core/job.hpp"
#include "core/toolpath.hpp"

namespace millfield {

using ToolsByNumber = std::map<int, Tool>;

/// The tools that the toolpath moves. Throws InputError if it feeds with one that the job lacks.
/// Rapids alone need none, and then cut nothing.
[[nodiscard]] ToolsByNumber tools_in_use(const Job& job, const Toolpath& path);

/// A block around all feed moves, on whole millimetres. Its top is Z0 if the cuts are below that,
/// and else the highest level cut. Throws InputError if there are no feed moves.
[[nodiscard]] Stock fit_stock(const Toolpath& path, const ToolsByNumber& tools);

}  // namespace millfield
