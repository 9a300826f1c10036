#pragma once

// Turns the exact surface of a workpiece into a triangle mesh. This is the folder's entry point.
//
// The work has three steps, which may use 0.4, 0.4 and 0.1 of the tolerance:
//
//   1. fine_mesh.hpp builds a fine mesh by cubical marching squares. It divides the cubes of a
//      lattice (lattice.hpp) until cube_classifier.hpp accepts each one. For one cube:
//        loops.hpp         finds the closed loops in which the surface meets the cube's faces,
//        fan.hpp           fills each loop with a fan of triangles,
//        fan_accuracy.hpp  tests each fan against the exact surface.
//      All of them see the workpiece through part_queries.hpp.
//   2. simplify.hpp collapses the edges that the tolerance does not need.
//   3. tessellate.cpp rounds the vertices to single precision.

#include "mesh/triangle_mesh.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// Meshes the part, so that the mesh and the exact surface are each within `tolerance` of the
/// other. The mesh is closed, oriented and manifold, no two vertices are equal, and every triangle
/// has an area. docs/meshes.md gives the limits.
/// Throws InputError if the tolerance is too fine or nothing is left of the part.
[[nodiscard]] TriangleMesh tessellate(const Workpiece& part, double tolerance, Progress& progress);

}  // namespace millfield
