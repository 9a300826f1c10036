#pragma once

// Planes that bound how deep within the stock a point is. A box needs none, since cells are cut
// to the stock's bounds.

#include "analysis/collisions/corner_bound_lp.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {

/// Whether the point is in a cylinder by `margin`, or in a mesh by more than half of that.
[[nodiscard]] bool is_within(const Stock& stock, const Vec3& point, double margin);

/// Planes over `cell` that are no lower than the depth of its points, as far as that is at most
/// `reach`. They are closest about `point`, and on faces that look `outward`.
void add_stock_planes(const Stock& stock, const Box& cell, const Vec3& point, const Vec3& outward,
                      double reach, std::vector<CornerValues>& planes);

}  // namespace millfield
