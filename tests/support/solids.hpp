#pragma once

// Closed surfaces of simple shapes.

#include <functional>

#include "core/geometry/mesh.hpp"

namespace millfield::test {

using Triangles = std::vector<Triangle>;

[[nodiscard]] Triangles block(const Box& box);

/// The bottom and sides of `box`, under a top that is sampled on a grid of `steps` each way.
[[nodiscard]] Triangles relief(const Box& box, int steps,
                               const std::function<double(double, double)>& height);

/// An outline of radii and heights, turned about the Z axis in `sides` steps. It runs anticlockwise
/// and is closed by its last edge.
[[nodiscard]] Triangles revolved(const std::vector<Eigen::Vector2d>& outline, int sides);

[[nodiscard]] Triangles moved(Triangles triangles, const Frame& frame);
[[nodiscard]] Triangles joined(Triangles first, const Triangles& second);

}  // namespace millfield::test
