#pragma once

// Searches a cube for surface that crosses none of its edges and none of its triangles, such as
// that of a loose piece or of a closed cavity.

#include <span>

#include "mesh/part_queries.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// Whether the cube has both air and material in some box that `patch` does not come near. `sweeps`
/// are those that may make surface in the cube.
[[nodiscard]] bool has_hidden_surface(const Box& cube, std::span<const SweepId> sweeps,
                                      const FineMesh& patch, PartQueries& queries);

}  // namespace millfield
