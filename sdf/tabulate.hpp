#pragma once

// Turning the moves of a toolpath into a table of sweeps.

#include <span>

#include "core/model/operation.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

/// The most sweeps that one job may have. Their table then takes 1.6 GB, or twice that if the tool
/// tilts.
inline constexpr std::size_t max_sweeps = 50'000'000;

/// The sweeps of a toolpath. A tool with no stated length cuts up to `default_length`, and a move
/// with no cutter cuts nothing. The sweeps of `earlier` operations come first, and their programs
/// are numbered after those of `path`. Throws InputError if there would be more than `max_sweeps`.
[[nodiscard]] SweepTable tabulate(const Toolpath& path, double default_length,
                                  std::span<const Operation> earlier = {});

}  // namespace millfield
