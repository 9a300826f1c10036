#pragma once

#include <span>

#include "core/model/operation.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

inline constexpr std::size_t max_sweeps = 50'000'000;

/// The sweeps of a toolpath. A tool with no stated length cuts up to `default_length`, and moves
/// with no cutter cut nothing. Throws InputError if that needs more than `most_sweeps`.
/// The sweeps of `earlier` operations come first, and their programs count as in `programs_of`.
[[nodiscard]] SweepTable tabulate(const Toolpath& path, double default_length,
                                  std::span<const Operation> earlier = {});

}  // namespace millfield
