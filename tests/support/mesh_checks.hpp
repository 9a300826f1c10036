#pragma once

// What is promised of a mesh, checked from its coordinates alone.

#include <string>

#include "mesh/triangle_mesh.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {

/// Why the mesh is not a closed, oriented manifold with distinct vertices and no flat triangle.
/// Empty if it is.
[[nodiscard]] std::string flaw_in(const TriangleMesh& mesh);

/// Vertices less edges plus faces: 2 for each piece, less 2 for each hole through one.
[[nodiscard]] long euler_number(const TriangleMesh& mesh);

[[nodiscard]] Mesh solid_of(const TriangleMesh& mesh);

/// Random points of the part's surface that are farther than `tolerance` from the mesh.
[[nodiscard]] std::vector<Vec3> missed_points(const Workpiece& part, const TriangleMesh& mesh,
                                              double tolerance, Rng& rng, int rays);

/// Random points of the mesh that have none of the part's surface within `tolerance`.
[[nodiscard]] std::vector<Vec3> stray_points(const Workpiece& part, const TriangleMesh& mesh,
                                             double tolerance, Rng& rng, int samples);

}  // namespace millfield::test
