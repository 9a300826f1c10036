#pragma once

// Chooses the triangles that fill a polygon on the surface, without adding vertices.

#include <array>
#include <vector>

#include "mesh/polygon.hpp"

namespace millfield {

/// Three positions in a polygon, in rising order. The edge from the first to the last is a diagonal
/// in all triangles but the first.
using PolygonTriangle = std::array<std::size_t, 3>;

/// Whether a triangle faces away from the surface at its corners. A sliver may face anywhere.
[[nodiscard]] bool is_folded(const SurfaceVertex& a, const SurfaceVertex& b, const SurfaceVertex& c,
                             double accuracy);

/// The triangulation whose diagonals follow the surface best, by the normals at their ends. On a
/// cylinder they run along its axis, and they join the ends of creases. It avoids folded triangles,
/// and diagonals within one border. The time grows with the cube of the number of corners.
[[nodiscard]] std::vector<PolygonTriangle> best_triangulation(const Polygon& polygon,
                                                              double accuracy);

}  // namespace millfield
