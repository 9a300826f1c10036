#pragma once

// Closed triangle meshes of simple shapes, for tests of mesh stock, fixtures and designs.

#include <functional>

#include "core/geometry/mesh.hpp"

namespace millfield::test {

using Triangles = std::vector<Triangle>;

/// The twelve triangles of a box.
[[nodiscard]] Triangles block(const Box& box);

/// A solid with the bottom and sides of `box`. Its top is `height(x, y)`, sampled on a grid of
/// `steps` squares a side.
[[nodiscard]] Triangles relief(const Box& box, int steps,
                               const std::function<double(double, double)>& height);

/// Revolves a closed outline about the Z axis in `sides` steps. The points of the outline are
/// (radius, height), in anticlockwise order.
[[nodiscard]] Triangles revolved(const std::vector<Eigen::Vector2d>& outline, int sides);

/// The triangles after a rigid transform.
[[nodiscard]] Triangles moved(Triangles triangles, const Frame& frame);
/// Both surfaces as one list. It is not a Boolean union, so overlapping faces stay.
[[nodiscard]] Triangles joined(Triangles first, const Triangles& second);

}  // namespace millfield::test
