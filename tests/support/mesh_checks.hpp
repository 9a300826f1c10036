#pragma once

// Checks of what `tessellate` guarantees. They use only a mesh's coordinates and the exact part,
// and none of the meshing code.

#include <string>

#include "mesh/triangle_mesh.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {

/// Says why the mesh is not a closed, oriented manifold with distinct vertices and no flat
/// triangle. The text is empty if it is one.
[[nodiscard]] std::string manifold_error_of(const TriangleMesh& mesh);

/// The Euler characteristic V - E + F of a closed mesh: 2 for each piece, less 2 for each through
/// hole.
[[nodiscard]] long euler_number(const TriangleMesh& mesh);

/// The same triangles as a solid, which has a volume and can be crossed by rays.
[[nodiscard]] Mesh as_solid(const TriangleMesh& mesh);

/// Samples the part's surface with random rays, and returns the points that are farther than
/// `tolerance` from the mesh.
[[nodiscard]] std::vector<Vec3> surface_points_off_mesh(const Workpiece& part,
                                                        const TriangleMesh& mesh, double tolerance,
                                                        Rng& rng, int rays);

/// Samples the mesh at random, and returns the points that have none of the part's surface within
/// `tolerance`.
[[nodiscard]] std::vector<Vec3> mesh_points_off_surface(const Workpiece& part,
                                                        const TriangleMesh& mesh, double tolerance,
                                                        Rng& rng, int samples);

}  // namespace millfield::test
