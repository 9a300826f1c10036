#pragma once

// Quick trigonometric functions, for the many angles at which arcs are tested and clipped.

#include <algorithm>
#include <array>
#include <cmath>

#include "core/geometry/geometry.hpp"

namespace millfield {

struct SineCosine {
    double sin;
    double cos;
};

/// Looks up the nearest of 256 angles, and turns on from there by a short Taylor series. That is
/// within 1e-15, and far quicker than the standard library. The angle must not be negative.
[[gnu::always_inline]] inline SineCosine sine_and_cosine(double phi_rad) {
    constexpr unsigned steps = 256;
    constexpr double step_rad = full_turn_rad / steps;
    static const auto table = [] {
        std::array<SineCosine, steps> all;
        for (unsigned i = 0; i < steps; ++i)
            all[i] = {std::sin((i + 0.5) * step_rad), std::cos((i + 0.5) * step_rad)};
        return all;
    }();
    const auto nearest = static_cast<int>(phi_rad * (1 / step_rad));
    const double rest = phi_rad - (nearest + 0.5) * step_rad;
    const double square = rest * rest;
    const double sin = rest + rest * square * (square * (1.0 / 120) - 1.0 / 6);
    const double versine = square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
    const auto [table_sin, table_cos] = table[static_cast<unsigned>(nearest) % steps];
    return {table_sin + (table_cos * sin - table_sin * versine),
            table_cos - (table_sin * sin + table_cos * versine)};
}

/// Like std::atan2, to within 1e-15. The ratio is reduced by the nearest of 16 tangents, which
/// leaves a short series. The arguments must not both be 0.
inline double quick_atan2(double y, double x) {
    constexpr int steps = 16;
    static const auto table = [] {
        std::array<double, steps + 1> all{};
        for (int i = 0; i <= steps; ++i) all[i] = std::atan(static_cast<double>(i) / steps);
        return all;
    }();
    const double small = std::min(std::abs(x), std::abs(y));
    const double large = std::max(std::abs(x), std::abs(y));
    const int nearest = (1 + static_cast<int>(2 * steps * small / large)) / 2;
    const double tangent = nearest * (1.0 / steps);
    const double rest = (small - tangent * large) / (large + tangent * small);
    const double square = rest * rest;
    double angle =
        table[nearest] + rest -
        rest * square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7 - square * (1.0 / 9))));
    if (std::abs(y) > std::abs(x)) angle = std::numbers::pi / 2 - angle;
    return std::copysign(x < 0 ? std::numbers::pi - angle : angle, y);
}

}  // namespace millfield
