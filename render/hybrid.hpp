#pragma once

#include "render/ray_caster.hpp"

namespace millfield {

/// Hybrid ray casting, after section 6.2 of Sullivan et al. The tree is walked once for the whole
/// beam, and each leaf is projected and serves the rays that it covers. Leaves come from front to
/// back, so the nearest hit is the first, and a cell behind finished pixels is never opened.
/// Returns the first material in each window, of which there is one for each spot.
[[nodiscard]] std::vector<std::optional<Hit>> cast_cells(const Workpiece& part,
                                                         const Camera& camera, const RayBatch& beam,
                                                         std::span<const ClippedRay> windows);

}  // namespace millfield
