#pragma once

#include "core/support/progress.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// Removes vertices while every one that the draft had stays within `allowance` of the mesh. No
/// vertex moves, the topology is kept, and no triangle is made narrower than `least_width`.
[[nodiscard]] DraftMesh simplified(DraftMesh draft, double allowance, double least_width,
                                   Progress& progress);

}  // namespace millfield
