#pragma once

// Screen-space ambient occlusion: an estimate, from the picture's own depths, of how much light
// reaches each pixel past its surroundings. It is what distinguishes a pocket's floor from the face
// above it.

#include <array>

#include "render/fragment.hpp"
#include "render/tile.hpp"

namespace millfield {

/// The occlusion of one picture. It is sampled at every second pixel of every second row, and then
/// blurred and interpolated without crossing edges.
class AmbientOcclusion {
public:
    explicit AmbientOcclusion(Size size);

    /// The distance in pixels up to which a fragment affects the result.
    [[nodiscard]] int reach() const;

    /// The first pass, which takes a tile's samples.
    void sample(const Image<Fragment>& fragments, const PixelRect& tile);
    /// The second pass, which gives a tile's pixels their openness. The tile and its neighbours
    /// must have been sampled.
    void filter(const Image<Fragment>& fragments, const PixelRect& tile);

    /// Frees the memory for the pixels above a row.
    void release_rows(int bottom) {
        blocked_.release_rows(bottom / 2);
        openness_.release_rows(bottom);
    }

    /// The fraction of the light that reaches a pixel, from 0 to 1.
    [[nodiscard]] float openness(int x, int y) const { return openness_(x, y); }

private:
    /// Within a square of this many samples a side, each looks in different directions. Averaging
    /// over the square then combines them all.
    static constexpr int period = 4;
    static constexpr int taps_per_sample = 8;
    using Taps = Eigen::Array<float, taps_per_sample, 1>;

    /// The offsets in pixels at which one sample reads the depth.
    struct TapPattern {
        Eigen::Array<int, taps_per_sample, 1> right;
        Eigen::Array<int, taps_per_sample, 1> down;
    };

    [[nodiscard]] float blocked_fraction(const Image<Fragment>& fragments, int x, int y) const;
    [[nodiscard]] float averaged(const Image<Fragment>& fragments, int sample_x,
                                 int sample_y) const;

    float reach_;
    std::array<TapPattern, std::size_t{period} * period> patterns_;
    /// The fraction of the light that is blocked, at each sample.
    Image<float> blocked_;
    Image<float> openness_;
};

}  // namespace millfield
