#pragma once

// Bounds on how deep a point is within round or mesh stock. Box stock needs none, since the search
// clips its cells to the stock's bounds.

#include "analysis/collisions/corner_bound_lp.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {

/// Whether a point of the stock's bounds is inside a cylinder by `margin`, or inside a mesh by more
/// than half of that.
[[nodiscard]] bool is_within_stock(const Stock& stock, const Vec3& point, double margin);

/// Appends linear functions over `cell` that are nowhere below the depth in the stock, as far as
/// that is at most `max_depth`. They are tightest about `point`, and on faces whose normal is
/// `outward`.
void add_stock_planes(const Stock& stock, const Box& cell, const Vec3& point, const Vec3& outward,
                      double max_depth, std::vector<CornerValues>& planes);

}  // namespace millfield
