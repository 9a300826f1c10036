#pragma once

// Reference answers about what a job removes. They are slow, and share no code with the kernel.

#include "tests/support/random_job.hpp"

namespace millfield::test {

/// How far a point is outside a tool at rest, measured along the radius or the axis. Only its sign
/// is exact. `offset` runs from the tip to the point.
[[nodiscard]] double clearance(const Tool& tool, const Vec3& offset, const Vec3& axis);

/// The minimum clearance during one move, found by dense sampling.
[[nodiscard]] double clearance(const TestJob& job, std::size_t move, const Vec3& point);

/// The minimum clearance during all moves. It is negative if the job removes the point.
[[nodiscard]] double clearance(const TestJob& job, const Vec3& point);

}  // namespace millfield::test
