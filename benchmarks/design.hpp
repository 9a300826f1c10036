#pragma once

// A mesh that stands in for the CAD model of a part, for the benchmark of comparisons.

#include "mesh/triangle_mesh.hpp"
#include "octree/workpiece.hpp"

namespace millfield::bench {

/// Meshes the part with four times the triangles that `tolerance` needs.
[[nodiscard]] TriangleMesh design_of(const Workpiece& part, double tolerance);

}  // namespace millfield::bench
