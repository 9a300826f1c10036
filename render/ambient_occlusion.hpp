#pragma once

#include "render/fragment.hpp"
#include "render/tile.hpp"

namespace millfield {

/// The share of the light that reaches each pixel past its surroundings. It is judged from the
/// picture's own depths, and is what sets a pocket's floor apart from the face above it.
class AmbientOcclusion {
public:
    explicit AmbientOcclusion(Size size);

    /// How far a fragment's effect can be seen, in pixels.
    [[nodiscard]] int reach() const;

    /// Looks around from the pixels of a tile.
    void survey(const Image<Fragment>& fragments, const PixelRect& tile);
    /// Gives the pixels of a tile their openness, once it and its neighbours have been surveyed.
    void settle(const Image<Fragment>& fragments, const PixelRect& tile);

    /// From 0 to 1.
    [[nodiscard]] float openness(int x, int y) const { return openness_(x, y); }

private:
    /// Each post of a square this wide looks in other directions, and the square is then averaged.
    static constexpr int period = 4;
    static constexpr int taps_per_post = 8;
    using Taps = Eigen::Array<float, taps_per_post, 1>;

    struct Pattern {
        Eigen::Array<int, taps_per_post, 1> right;
        Eigen::Array<int, taps_per_post, 1> down;
    };

    [[nodiscard]] float blocked_share(const Image<Fragment>& fragments, int x, int y) const;
    [[nodiscard]] float averaged(const Image<Fragment>& fragments, int post_x, int post_y) const;

    float reach_;
    std::array<Pattern, std::size_t{period} * period> patterns_;
    /// At the posts, which are every second pixel of every second row.
    Image<float> blocked_;
    Image<float> openness_;
};

}  // namespace millfield
