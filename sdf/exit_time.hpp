#pragma once

// A first guess for ExitSearch. A tool's wall or flank sweeps a plane along a line, and a cylinder
// along an arc, so the pose by which a ray leaves such a surface has a closed form.

#include "sdf/field.hpp"

namespace millfield {

/// The time of the pose by which a ray is likely to leave a sweep. It may lie outside 0 to 1.
/// `start` is the field of a pose that holds the ray's origin, and its time is the answer where
/// there is no better one.
[[nodiscard]] double likely_exit_time(const Sweep& sweep, const Ray& ray, const FieldSample& start);

}  // namespace millfield
