#pragma once

#include "mesh/triangle_mesh.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// The part's surface, to within `tolerance` both ways. The mesh is closed, oriented and manifold,
/// no two vertices are equal, and every triangle has an area. docs/meshes.md gives the limits.
/// Throws InputError if the tolerance is too fine or nothing is left of the part.
[[nodiscard]] TriangleMesh tessellate(const Workpiece& part, double tolerance, Progress& progress);

}  // namespace millfield
