#pragma once

#include "mesh/triangle_mesh.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// A draft takes about a hundred bytes for each, so more would not fit an ordinary machine.
inline constexpr double most_draft_triangles = 40e6;

/// Thrown as soon as it is plain that a draft would have more than that.
struct TooManyTriangles : std::exception {
    explicit TooManyTriangles(double estimate) : expected(estimate) {}

    double expected;
};

/// A closed manifold whose vertices are on the surface, and whose edges are within `accuracy` of
/// it at their middles. Vertices that are near in number are near in space.
[[nodiscard]] DraftMesh contour(const Workpiece& part, double accuracy, Progress& progress);

}  // namespace millfield
