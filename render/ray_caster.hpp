#pragma once

#include <span>

#include "render/camera.hpp"
#include "render/fragment.hpp"
#include "render/scene_tracer.hpp"

namespace millfield {

enum class CastingMethod : std::uint8_t {
    best,         ///< whichever is faster for the picture
    image_order,  ///< each ray finds its way down the tree
    hybrid,       ///< each cell is projected, and serves the rays that it covers
};

/// The rays through a tile's pixels: `per_pixel` for each, in the order of Tile::for_each.
struct RayBatch {
    Tile tile;
    int per_pixel = 1;
    std::vector<ImagePoint> spots{};

    /// One ray through the centre of each pixel.
    [[nodiscard]] static RayBatch through_centres(const Tile& tile);
    /// Several, spread over each pixel.
    [[nodiscard]] static RayBatch spread_over(const Tile& tile);
};

/// The slack of a picture's searches: far below what a pixel can show.
[[nodiscard]] inline double slack_for(const Camera& camera) {
    return std::max(0.01 * camera.mm_per_pixel(), exact_slack);
}

/// Finds what beams meet in a scene. The scene and the camera must outlive it.
class RayCaster {
public:
    RayCaster(const Scene& scene, const Camera& camera, CastingMethod method);

    /// A fragment for each spot. Any number of threads may call it.
    [[nodiscard]] std::vector<Fragment> cast(const RayBatch& beam) const;

private:
    [[nodiscard]] Fragment fragment_of(const SceneHit& seen) const;

    const Scene& scene_;
    const Camera& camera_;
    CastingMethod method_;
    /// Nothing is seen outside these.
    std::vector<PixelRect> regions_;
};

}  // namespace millfield
