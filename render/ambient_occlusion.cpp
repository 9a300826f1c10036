#include "render/ambient_occlusion.hpp"

#include <cmath>

namespace millfield {
namespace {

constexpr float reach_per_diagonal = 0.055F;
constexpr float darkening = 4.2F;

/// Whether a fragment so many pixels to the right and down lies on the same surface.
bool is_level_with(const Fragment& here, const Fragment& there, int right, int down) {
    const float off = here.normal.x() * static_cast<float>(right) -
                      here.normal.y() * static_cast<float>(down) +
                      here.normal.z() * static_cast<float>(here.depth - there.depth);
    return there.is_hit() && std::abs(off) <= 2;
}

}  // namespace

/// One sunflower spiral is dealt out among the posts of the square.
AmbientOcclusion::AmbientOcclusion(Size size)
    : reach_(reach_per_diagonal * static_cast<float>(std::hypot(size.width, size.height))),
      blocked_({(size.width + 1) / 2, (size.height + 1) / 2}),
      openness_(size) {
    constexpr float golden_angle = 2.39996323F;
    constexpr int posts = period * period;
    for (int i = 0; i < posts * taps_per_post; ++i) {
        const int post = i % posts;
        const int tap = i / posts;
        const float share = static_cast<float>(i) / (posts * taps_per_post);
        const float radius = 1 + reach_ * share * std::sqrt(share);
        const float angle = golden_angle * static_cast<float>(post * taps_per_post + tap);
        patterns_[post].right[tap] = static_cast<int>(std::lround(radius * std::cos(angle)));
        patterns_[post].down[tap] = static_cast<int>(std::lround(radius * std::sin(angle)));
    }
}

int AmbientOcclusion::reach() const {
    return static_cast<int>(reach_) + 2 * period;
}

float AmbientOcclusion::blocked_share(const Image<Fragment>& fragments, int x, int y) const {
    const Fragment& here = fragments(x, y);
    const Pattern& pattern = patterns_[y / 2 % period * period + x / 2 % period];
    Taps nearer;
    for (int tap = 0; tap < taps_per_post; ++tap) {
        const int far_x = x + pattern.right[tap];
        const int far_y = y + pattern.down[tap];
        const bool hit = fragments.holds(far_x, far_y) && fragments(far_x, far_y).is_hit();
        nearer[tap] = hit ? static_cast<float>(here.depth - fragments(far_x, far_y).depth) : -1e9F;
    }
    const Taps right = pattern.right.cast<float>();
    const Taps down = pattern.down.cast<float>();
    const Taps distance2 = right.square() + down.square() + nearer.square();
    const Taps rise =
        (here.normal.x() * right - here.normal.y() * down + here.normal.z() * nearer) *
        distance2.rsqrt();
    return ((rise - 0.08F).max(0) / (1 + distance2 * (0.25F / (reach_ * reach_)))).mean();
}

void AmbientOcclusion::survey(const Image<Fragment>& fragments, const PixelRect& tile) {
    for (int y = tile.top; y < tile.bottom; y += 2) {
        for (int x = tile.left; x < tile.right; x += 2)
            blocked_(x / 2, y / 2) = fragments(x, y).is_hit() ? blocked_share(fragments, x, y) : 0;
    }
}

float AmbientOcclusion::averaged(const Image<Fragment>& fragments, int post_x, int post_y) const {
    const Fragment& here = fragments(2 * post_x, 2 * post_y);
    if (!here.is_hit()) return 1;
    const PixelRect square = PixelRect{post_x - period / 2, post_y - period / 2,
                                       post_x + period / 2, post_y + period / 2}
                                 .within({0, 0, blocked_.size().width, blocked_.size().height});
    float sum = 0;
    float count = 0;
    for (int y = square.top; y < square.bottom; ++y) {
        for (int x = square.left; x < square.right; ++x) {
            const auto level = static_cast<float>(
                is_level_with(here, fragments(2 * x, 2 * y), 2 * (x - post_x), 2 * (y - post_y)));
            sum += level * blocked_(x, y);
            count += level;
        }
    }
    return std::exp(-darkening * sum / count);
}

void AmbientOcclusion::settle(const Image<Fragment>& fragments, const PixelRect& tile) {
    const PixelRect posts =
        PixelRect{tile.left / 2, tile.top / 2, tile.right / 2 + 1, tile.bottom / 2 + 1}.within(
            {0, 0, blocked_.size().width, blocked_.size().height});
    std::array<std::array<float, Tile::side / 2 + 1>, Tile::side / 2 + 1> open{};
    for (int y = posts.top; y < posts.bottom; ++y) {
        for (int x = posts.left; x < posts.right; ++x)
            open[y - posts.top][x - posts.left] = averaged(fragments, x, y);
    }
    const auto between_posts = [&](int x, int y) {
        float sum = 0;
        float weights = 0;
        for (int near_y = y / 2; near_y < std::min((y + 3) / 2, posts.bottom); ++near_y) {
            for (int near_x = x / 2; near_x < std::min((x + 3) / 2, posts.right); ++near_x) {
                const bool level = is_level_with(fragments(x, y), fragments(2 * near_x, 2 * near_y),
                                                 2 * near_x - x, 2 * near_y - y);
                sum += (level ? 1 : 0.01F) * open[near_y - posts.top][near_x - posts.left];
                weights += level ? 1 : 0.01F;
            }
        }
        return sum / weights;
    };
    for (int y = tile.top; y < tile.bottom; ++y) {
        for (int x = tile.left; x < tile.right; ++x)
            openness_(x, y) = fragments(x, y).is_hit() ? between_posts(x, y) : 1;
    }
}

}  // namespace millfield
