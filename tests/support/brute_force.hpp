#pragma once

// Slow answers that share no code with the kernels.

#include "tests/support/random_job.hpp"

namespace millfield::test {

/// How far a point is outside a tool at rest, measured along the radius or the axis. Its sign is
/// exact. `offset` runs from the tip.
[[nodiscard]] double clearance(const Tool& tool, const Vec3& offset, const Vec3& axis);

/// The least clearance over one move, by dense sampling and then refining each dip.
[[nodiscard]] double clearance(const TestJob& job, std::size_t move, const Vec3& point);

/// The least over all moves.
[[nodiscard]] double clearance(const TestJob& job, const Vec3& point);

}  // namespace millfield::test
