#include "render/ambient_occlusion.hpp"

#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The taps reach this fraction of the picture's diagonal.
constexpr float reach_per_diagonal = 0.055F;
/// Openness falls exponentially with the blocked fraction, at this rate. It was chosen by eye.
constexpr float darkening = 4.2F;
/// A fragment within this many pixels of another's tangent plane is on the same surface.
constexpr float coplanar_pixels = 2;
/// A tap blocks light only if the sine of its elevation is above this, so that a gently curved
/// surface does not shade itself.
constexpr float min_elevation_sine = 0.08F;
/// A tap that meets nothing counts as this many pixels farther away, where it blocks no light.
constexpr float background_depth = 1e9F;
/// The weight in interpolation of a sample on another surface. It is not zero, because a pixel
/// may have no other samples.
constexpr float other_surface_weight = 0.01F;

/// Whether the fragment `there`, which is `right` and `down` pixels from `here`, lies on the same
/// surface.
bool is_coplanar(const Fragment& here, const Fragment& there, int right, int down) {
    const float offset = here.normal.x() * static_cast<float>(right) -
                         here.normal.y() * static_cast<float>(down) +
                         here.normal.z() * static_cast<float>(here.depth - there.depth);
    return there.is_hit() && std::abs(offset) <= coplanar_pixels;
}

}  // namespace

/// The taps of all samples in a square together form one golden-angle spiral.
AmbientOcclusion::AmbientOcclusion(Size size)
    : reach_(reach_per_diagonal * static_cast<float>(std::hypot(size.width, size.height))),
      blocked_({(size.width + 1) / 2, (size.height + 1) / 2}),
      openness_(size) {
    constexpr float golden_angle = 2.39996323F;
    constexpr int samples = period * period;
    for (int i = 0; i < samples * taps_per_sample; ++i) {
        const int index = i % samples;
        const int tap = i / samples;
        const float fraction = static_cast<float>(i) / (samples * taps_per_sample);
        const float radius = 1 + reach_ * fraction * std::sqrt(fraction);
        const float angle = golden_angle * static_cast<float>(index * taps_per_sample + tap);
        patterns_[index].right[tap] = static_cast<int>(std::lround(radius * std::cos(angle)));
        patterns_[index].down[tap] = static_cast<int>(std::lround(radius * std::sin(angle)));
    }
}

int AmbientOcclusion::reach() const {
    return static_cast<int>(reach_) + 2 * period;
}

float AmbientOcclusion::blocked_fraction(const Image<Fragment>& fragments, int x, int y) const {
    const Fragment& here = fragments(x, y);
    const TapPattern& pattern = patterns_[y / 2 % period * period + x / 2 % period];
    Taps nearer;
    for (int tap = 0; tap < taps_per_sample; ++tap) {
        const int far_x = x + pattern.right[tap];
        const int far_y = y + pattern.down[tap];
        const bool hit = fragments.contains(far_x, far_y) && fragments(far_x, far_y).is_hit();
        nearer[tap] = hit ? static_cast<float>(here.depth - fragments(far_x, far_y).depth)
                          : -background_depth;
    }
    const Taps right = pattern.right.cast<float>();
    const Taps down = pattern.down.cast<float>();
    const Taps distance2 = right.square() + down.square() + nearer.square();
    const Taps rise =
        (here.normal.x() * right - here.normal.y() * down + here.normal.z() * nearer) *
        distance2.rsqrt();
    return ((rise - min_elevation_sine).max(0) / (1 + distance2 * (0.25F / (reach_ * reach_))))
        .mean();
}

void AmbientOcclusion::sample(const Image<Fragment>& fragments, const PixelRect& tile) {
    MILLFIELD_ASSERT(tile.left % 2 == 0 && tile.top % 2 == 0);
    for (int y = tile.top; y < tile.bottom; y += 2) {
        for (int x = tile.left; x < tile.right; x += 2)
            blocked_(x / 2, y / 2) =
                fragments(x, y).is_hit() ? blocked_fraction(fragments, x, y) : 0;
    }
}

/// The openness at a sample, from the mean of the samples around it that are on the same surface.
float AmbientOcclusion::averaged(const Image<Fragment>& fragments, int sample_x,
                                 int sample_y) const {
    const Fragment& here = fragments(2 * sample_x, 2 * sample_y);
    if (!here.is_hit()) return 1;
    const PixelRect square = PixelRect{sample_x - period / 2, sample_y - period / 2,
                                       sample_x + period / 2, sample_y + period / 2}
                                 .within({0, 0, blocked_.size().width, blocked_.size().height});
    float sum = 0;
    float count = 0;
    for (int y = square.top; y < square.bottom; ++y) {
        for (int x = square.left; x < square.right; ++x) {
            const auto coplanar = static_cast<float>(
                is_coplanar(here, fragments(2 * x, 2 * y), 2 * (x - sample_x), 2 * (y - sample_y)));
            sum += coplanar * blocked_(x, y);
            count += coplanar;
        }
    }
    return std::exp(-darkening * sum / count);
}

void AmbientOcclusion::filter(const Image<Fragment>& fragments, const PixelRect& tile) {
    const PixelRect samples =
        PixelRect{tile.left / 2, tile.top / 2, tile.right / 2 + 1, tile.bottom / 2 + 1}.within(
            {0, 0, blocked_.size().width, blocked_.size().height});
    std::array<std::array<float, Tile::side / 2 + 1>, Tile::side / 2 + 1> open{};
    for (int y = samples.top; y < samples.bottom; ++y) {
        for (int x = samples.left; x < samples.right; ++x)
            open[y - samples.top][x - samples.left] = averaged(fragments, x, y);
    }
    const auto interpolated = [&](int x, int y) {
        float sum = 0;
        float weights = 0;
        for (int near_y = y / 2; near_y < std::min((y + 3) / 2, samples.bottom); ++near_y) {
            for (int near_x = x / 2; near_x < std::min((x + 3) / 2, samples.right); ++near_x) {
                const bool coplanar =
                    is_coplanar(fragments(x, y), fragments(2 * near_x, 2 * near_y), 2 * near_x - x,
                                2 * near_y - y);
                const float weight = coplanar ? 1 : other_surface_weight;
                sum += weight * open[near_y - samples.top][near_x - samples.left];
                weights += weight;
            }
        }
        return sum / weights;
    };
    for (int y = tile.top; y < tile.bottom; ++y) {
        for (int x = tile.left; x < tile.right; ++x)
            openness_(x, y) = fragments(x, y).is_hit() ? interpolated(x, y) : 1;
    }
}

}  // namespace millfield
