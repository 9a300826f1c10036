#pragma once

// Hybrid ray casting, after section 6.2 of Sullivan et al. The octree is traversed once for a whole
// batch of rays. Each leaf is projected onto the tile, and only the rays that it covers are tested
// against it. Leaves come from front to back, so the first hit is the nearest, and a cell behind
// finished pixels is never opened.

#include <optional>
#include <span>
#include <vector>

#include "render/ray_caster.hpp"

namespace millfield {

/// Returns the first material along each of `clipped_rays`, which has one entry for each ray of the
/// batch.
[[nodiscard]] std::vector<std::optional<Hit>> cast_cells(const Workpiece& part,
                                                         const Camera& camera,
                                                         const RayBatch& batch,
                                                         std::span<const ClippedRay> clipped_rays);

}  // namespace millfield
