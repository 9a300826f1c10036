#pragma once

// An operation is a toolpath with all else that is needed to cut and time it. A stock and its
// operations are the history of a part, which is what a saved workpiece holds.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/model/toolpath.hpp"

namespace millfield {

/// What one job does to a part.
struct Operation {
    Toolpath path;
    /// The cutting length of a tool that states none.
    double default_length = 0;
    double rapid_mm_min = 0;
    /// It is 0 for a machine that changes speed at once.
    double acceleration_mm_s2 = 0;
};

/// A part, described by how it was made. Nothing here depends on how a workpiece is held in memory.
struct History {
    Stock stock;
    std::vector<Operation> operations;
};

/// The names of all programs. Those of `path` come first, so that its indices into the list stay
/// valid, and then those of the `earlier` operations.
[[nodiscard]] std::vector<std::string> programs_of(std::span<const Operation> earlier,
                                                   const Toolpath& path);

/// Returns why an operation cannot be cut, or nothing if it can. This is for one that did not come
/// from an NC reader, such as a saved one. Its indices must be in range, and its numbers finite.
[[nodiscard]] std::optional<std::string> validate(const Operation& operation);

/// Drops the moves that come after a line of the last program, and the dwells, whose places are
/// unknown. Throws InputError if the moves do not show when that line ran.
void stop_after(std::uint32_t line, Toolpath& path);

}  // namespace millfield
