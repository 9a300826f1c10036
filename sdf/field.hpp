#pragma once

// The exact field of one sweep: the least, over the move, of the tool's field at a point.

#include <limits>

#include "sdf/sweep_table.hpp"

namespace millfield {

struct FieldSample {
    /// Negative inside the sweep. It changes by at most 1 mm for each mm that the point moves.
    double value = 0;
    /// Points out of the sweep. It is shorter than 1 on a face that an edge of the tool made.
    Vec3 gradient = Vec3::Zero();
    /// When the nearest pose is taken, from 0 to 1 along the sweep.
    double time = 0;
};

inline constexpr Span any_value{-std::numeric_limits<double>::infinity(),
                                std::numeric_limits<double>::infinity()};

/// A value outside `of_interest` may come out too high, though on the right side of that span,
/// which saves proving it.
[[nodiscard]] FieldSample field_at(const Sweep& sweep, const Vec3& point,
                                   Span of_interest = any_value);

/// How far a ray stays in the sweep, up to `limit`. `start` is the field at its origin, which must
/// be inside. In a curved sweep the answer may fall short: ask again from there.
[[nodiscard]] double way_out(const Sweep& sweep, const Ray& ray, const FieldSample& start,
                             double limit);

}  // namespace millfield
