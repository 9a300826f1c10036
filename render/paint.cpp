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

/// The corner of an end mill scores a floor in arcs, which catch the light by their direction.
/// This is what shows the toolpath on a real floor. Returns a factor on its brightness.
float floor_sheen(const Sweep& sweep, const Vec3& point) {
    const double floor = sweep.end.z() + sweep.profile.bottom;
    if (sweep.form.is_tilted() || sweep.profile.floor_radius() <= 0 ||
        std::abs(point.z() - floor) > 1e-6)
        return 1;
    const Eigen::Vector2d travel = (sweep.end - sweep.start).head<2>();
    Eigen::Vector2d spoke = (point - sweep.end).head<2>();
    if (!travel.isZero(0)) {
        const Eigen::Vector2d offset = (point - sweep.start).head<2>() - travel / 2;
        const double turn = sweep.form.half_angle_rad * sweep.form.normal.z();
        const Eigen::Vector2d along = travel.normalized();
        const double left = along.x() * offset.y() - along.y() * offset.x();
        const double bend = 2 * std::sin(turn) / travel.norm();
        const Eigen::Vector2d ahead =
            Eigen::Rotation2Dd(std::atan2(bend * along.dot(offset), 1 - bend * left)) * along;
        const double side = std::clamp(left / sweep.profile.core_radius, -1.0, 1.0);
        spoke = Eigen::Rotation2Dd(std::asin(side)) * ahead;
    }
    const double towards_lamp = spoke.normalized().dot(Eigen::Vector2d(0.94, 0.34));
    return static_cast<float>(0.8 + 0.36 * towards_lamp * towards_lamp);
}

}  // namespace

Finish Paint::at(const Vec3& point, SweepId sweep) const {
    if (sweep == 0) return {{0.27F, 0.3F, 0.35F}, 0.5F};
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
    return {Colour(0.88F, 0.9F, 0.93F) * floor_sheen(sweeps_[sweep], point), 0.76F};
}

}  // namespace millfield
