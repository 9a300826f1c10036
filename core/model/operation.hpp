#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/model/toolpath.hpp"

namespace millfield {

/// What one job does to a part.
struct Operation {
    Toolpath path;
    /// A tool with no stated length cuts up to here.
    double default_length = 0;
    double rapid_mm_min = 0;
    /// 0 for a machine that changes speed at once.
    double acceleration_mm_s2 = 0;
};

/// A part as the way that it was made. Nothing in it depends on how a workpiece is held in memory.
struct History {
    Stock stock;
    std::vector<Operation> operations;
};

/// The names of all programs: those of `path`, so that its own indices hold, and then the earlier.
[[nodiscard]] std::vector<std::string> programs_of(std::span<const Operation> earlier,
                                                   const Toolpath& path);

/// Why an operation that no reader of programs has vouched for cannot be cut, if so. Its indices
/// must be in range, and its numbers finite.
[[nodiscard]] std::optional<std::string> validate(const Operation& operation);

/// Drops the moves that come after a line of the last program, and the dwells, whose places are
/// unknown. Throws InputError if the moves do not show when that line ran.
void stop_after(std::uint32_t line, Toolpath& path);

}  // namespace millfield
