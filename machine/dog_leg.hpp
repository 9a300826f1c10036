#pragma once

// The path of a rapid on a machine that does not keep its axes in step.

#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// The points where a rapid bends if all three axes set out together at one speed, and each
/// stops when it has arrived. There are two such corners at most, and neither end is among them.
[[nodiscard]] std::vector<Vec3> dog_leg_corners(const Vec3& from, const Vec3& to);

}  // namespace millfield
