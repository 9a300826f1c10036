#pragma once

// What the calls that go over all of a job's stations have in common.
//
// Such a call is a "study" that is divided into shards. A shard's results are the same whoever
// computes it and in whatever order, so millfield-mpi can hand shards to other processes.

#include <cstddef>

#include "core/support/diagnostic.hpp"
#include "core/support/progress.hpp"

namespace millfield {

/// The greatest distance between two stations unless the caller says otherwise, in mm.
inline constexpr double default_step = 1;

/// The least step between stations, and the thinnest slice of a cutter, in mm.
inline constexpr double min_spacing = 0.001;

/// Returns `length`, which is the `Parameter::step` or the `Parameter::slice` of a study. Throws
/// InputError if it is below `min_spacing` or beyond the range of coordinates.
[[nodiscard]] double checked_spacing(Parameter parameter, double length);

/// Calls `visit(shard, step)` for each of `count` shards in order, as one stage of `progress`.
/// `step` is the Progress of that shard alone.
template <class Visit>
void for_each_shard(const char* stage, std::size_t count, Progress& progress, const Visit& visit) {
    progress.begin(stage);
    for (std::size_t shard = 0; shard < count; ++shard) {
        Progress step(progress, 1.0 / static_cast<double>(count));
        visit(shard, step);
        step.finish();
    }
}

}  // namespace millfield
