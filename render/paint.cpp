#include "render/paint.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

constexpr float gloss_of_colours = 0.35F;

/// Near enough to sRGB for choosing colours.
Colour of_hex(std::uint32_t hex) {
    return (Eigen::Array3i(static_cast<int>(hex >> 16U), static_cast<int>(hex >> 8U & 255U),
                           static_cast<int>(hex & 255U))
                .cast<float>() /
            255)
        .square();
}

Colour of_tool(int number) {
    static constexpr std::array<std::uint32_t, 11> colours = {
        0x9c7b5f, 0x4f8fd6, 0xf09a37, 0x55b56a, 0xdd5f5a, 0x9f7fd1,
        0x4fc1c4, 0xe5cc4b, 0xe58fbf, 0xa3c455, 0x5b69b8};
    return of_hex(colours[static_cast<std::size_t>(number) % colours.size()]);
}

/// From deep blue at 0 to warm yellow at 1, and lighter all the way.
Colour of_height(double share) {
    static constexpr std::array<std::uint32_t, 5> stops = {0x3a3f9e, 0x2a7fc0, 0x33b3a0, 0x9ed163,
                                                           0xf7e06a};
    const double place = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    const auto blend = static_cast<float>(place - static_cast<double>(below));
    return (1 - blend) * of_hex(stops[below]) + blend * of_hex(stops[below + 1]);
}

/// Neighbours in the program and neighbours in a raster both get unrelated hues.
Colour of_line(std::uint32_t line) {
    std::uint32_t hash = line * 0x9E3779B9U;
    hash = (hash ^ hash >> 15U) * 0x85EBCA6BU;
    const float hue = static_cast<float>(hash >> 20U) / 4096;
    const float lightness = 0.58F + 0.14F * static_cast<float>(hash >> 12U & 255U) / 255;
    const Colour phases = static_cast<float>(full_turn_rad) * (hue + Colour(0, 1, 2) / 3);
    return (lightness + 0.27F * phases.cos()).square();
}

}  // namespace

Finish Paint::at(const Vec3& point, SweepId sweep) const {
    if (sweep == 0) return {{0.36F, 0.385F, 0.42F}, 0.45F};
    switch (colouring_) {
        case Colouring::tool: return {of_tool(sweeps_[sweep].form.tool), gloss_of_colours};
        case Colouring::move: return {of_line(sweeps_[sweep].line), gloss_of_colours};
        case Colouring::depth: {
            const double range = heights_.to - heights_.from;
            return {of_height(range > 0 ? (point.z() - heights_.from) / range : 0),
                    gloss_of_colours};
        }
        case Colouring::metal: break;
    }
    return {{0.84F, 0.85F, 0.87F}, 0.8F};
}

}  // namespace millfield
