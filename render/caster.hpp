#pragma once

#include <span>

#include "render/camera.hpp"
#include "render/fragment.hpp"
#include "render/sight.hpp"

namespace millfield {

enum class Method : std::uint8_t {
    best,         ///< whichever is faster for the picture
    image_order,  ///< each ray finds its way down the tree
    hybrid,       ///< each cell is projected, and serves the rays that it covers
};

/// The rays through a tile's pixels: `per_pixel` for each, in the order of Tile::for_each.
struct Beam {
    Tile tile;
    int per_pixel = 1;
    std::vector<Spot> spots{};

    /// One ray through the centre of each pixel.
    [[nodiscard]] static Beam through_centres(const Tile& tile);
    /// Several, spread over each pixel.
    [[nodiscard]] static Beam spread_over(const Tile& tile);
};

/// The slack of a picture's searches: far below what a pixel can show.
[[nodiscard]] inline double slack_for(const Camera& camera) {
    return std::max(0.01 * camera.mm_per_pixel(), exact_slack);
}

/// Finds what beams meet in a scene. The scene and the camera must outlive it.
class Caster {
public:
    Caster(const Scene& scene, const Camera& camera, Method method);

    /// A fragment for each spot. Any number of threads may call it.
    [[nodiscard]] std::vector<Fragment> cast(const Beam& beam) const;

private:
    [[nodiscard]] Fragment fragment_of(const Sighting& seen) const;

    const Scene& scene_;
    const Camera& camera_;
    Method method_;
    /// Nothing is seen outside these.
    std::vector<Region> regions_;
};

}  // namespace millfield
