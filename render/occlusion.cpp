#include "render/occlusion.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"

namespace millfield {
namespace {

/// Each pixel of a square this wide looks in other directions, and the square is then averaged.
constexpr int period = 4;
constexpr int taps_per_pixel = 10;
constexpr float reach_per_diagonal = 0.055F;
constexpr float strength = 2.1F;

struct Tap {
    int x;
    int y;
};

using Pattern = std::array<std::array<Tap, taps_per_pixel>, std::size_t{period} * period>;

/// One sunflower spiral, dealt out among the pixels of the square.
Pattern pattern_of(float reach) {
    constexpr float golden_angle = 2.39996323F;
    Pattern pattern{};
    for (std::size_t i = 0; i < pattern.size() * taps_per_pixel; ++i) {
        const std::size_t pixel = i % pattern.size();
        const std::size_t tap = i / pattern.size();
        const float share = static_cast<float>(i) / (pattern.size() * taps_per_pixel);
        const float radius = 1 + reach * share * std::sqrt(share);
        const float angle = golden_angle * static_cast<float>(pixel * taps_per_pixel + tap);
        pattern[pixel][tap] = {static_cast<int>(std::lround(radius * std::cos(angle))),
                               static_cast<int>(std::lround(radius * std::sin(angle)))};
    }
    return pattern;
}

Eigen::Vector3f offset_to(const Fragment& here, const Fragment& there, Tap tap) {
    return {static_cast<float>(tap.x), static_cast<float>(-tap.y),
            static_cast<float>(here.depth - there.depth)};
}

float blocked_share(const Image<Fragment>& fragments, int x, int y, const Pattern& pattern,
                    float reach) {
    const Fragment& here = fragments(x, y);
    float sum = 0;
    for (const Tap tap : pattern[y % period * period + x % period]) {
        if (!fragments.holds(x + tap.x, y + tap.y)) continue;
        const Fragment& there = fragments(x + tap.x, y + tap.y);
        if (!there.is_hit()) continue;
        const Eigen::Vector3f offset = offset_to(here, there, tap);
        const float distance2 = offset.squaredNorm();
        const float rise = here.normal.dot(offset) / std::sqrt(distance2);
        sum += std::max(rise - 0.08F, 0.0F) / (1 + distance2 / (4 * reach * reach));
    }
    return sum / taps_per_pixel;
}

/// Over the neighbours that lie on the same surface.
float averaged(const Image<Fragment>& fragments, const Image<float>& blocked, int x, int y) {
    const Fragment& here = fragments(x, y);
    float sum = 0;
    float count = 0;
    for (int dy = -period / 2; dy < period / 2; ++dy) {
        for (int dx = -period / 2; dx < period / 2; ++dx) {
            if (!fragments.holds(x + dx, y + dy)) continue;
            const Fragment& there = fragments(x + dx, y + dy);
            if (!there.is_hit() || std::abs(here.normal.dot(offset_to(here, there, {dx, dy}))) > 2)
                continue;
            sum += blocked(x + dx, y + dy);
            count += 1;
        }
    }
    return sum / count;
}

template <class Function>
Image<float> over_hits(const Image<Fragment>& fragments, float elsewhere,
                       const Function& function) {
    const Size size = fragments.size();
    Image<float> result(size);
    parallel_for(size.height, [&](std::size_t row) {
        const int y = static_cast<int>(row);
        for (int x = 0; x < size.width; ++x) {
            result(x, y) = fragments(x, y).is_hit() ? function(x, y) : elsewhere;
        }
    });
    return result;
}

}  // namespace

Image<float> openness_of(const Image<Fragment>& fragments) {
    const Size size = fragments.size();
    const float reach =
        reach_per_diagonal * static_cast<float>(std::hypot(size.width, size.height));
    const Pattern pattern = pattern_of(reach);
    const Image<float> blocked = over_hits(
        fragments, 0, [&](int x, int y) { return blocked_share(fragments, x, y, pattern, reach); });
    return over_hits(fragments, 1, [&](int x, int y) {
        return std::exp(-2 * strength * averaged(fragments, blocked, x, y));
    });
}

}  // namespace millfield
