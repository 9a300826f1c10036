#include "render/lighting.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

using Eigen::Vector3f;

/// A distant light, in the view's frame.
struct Light {
    Vector3f direction;
    Colour colour;
    /// How quickly its reflection fades with the angle.
    float tightness;
    float brightness;
};

const std::array<Light, 5>& light_sources() {
    static const std::array<Light, 5> all = {{
        {Vector3f(-0.55F, 0.62F, 0.56F).normalized(), {1.0F, 0.98F, 0.95F}, 10, 1.7F},
        {Vector3f(0.85F, 0.05F, 0.45F).normalized(), {0.86F, 0.93F, 1.0F}, 11, 0.9F},
        {Vector3f(-0.25F, 0.9F, -0.3F).normalized(), {1.0F, 1.0F, 1.0F}, 10, 0.8F},
        {Vector3f(-0.8F, -0.55F, 0.1F).normalized(), {1.0F, 0.99F, 0.97F}, 7, 0.6F},
        {Vector3f(-0.1F, 0.2F, 1.0F).normalized(), {0.95F, 0.97F, 1.0F}, 8, 0.3F},
    }};
    return all;
}

using Lanes = SurfaceBatch::Lanes;
using Directions = std::array<Lanes, 3>;

/// The directions in which the lines of sight are reflected. Parallel lines would give a flat face
/// one colour, so they are taken from an eye near the part, which lays a sheen across the face.
Directions reflected_directions(const SurfaceBatch& surfaces) {
    const Lanes per_length =
        (1 + 0.16F * (surfaces.screen[0].square() + surfaces.screen[1].square())).rsqrt();
    const Directions eye{-0.4F * surfaces.screen[0] * per_length,
                         -0.4F * surfaces.screen[1] * per_length, per_length};
    const Directions& normal = surfaces.normal;
    const Lanes twice = 2 * (normal[0] * eye[0] + normal[1] * eye[1] + normal[2] * eye[2]);
    return {twice * normal[0] - eye[0], twice * normal[1] - eye[1], twice * normal[2] - eye[2]};
}

Lanes cosine_to(const Light& source, const Directions& directions) {
    return source.direction.x() * directions[0] + source.direction.y() * directions[1] +
           source.direction.z() * directions[2];
}

}  // namespace

std::array<Lanes, 3> light_on(const SurfaceBatch& surfaces) {
    const Directions mirror = reflected_directions(surfaces);
    const Lanes matt = 1 - surfaces.gloss;
    const Lanes sky = surfaces.gloss * (0.085F + 0.045F * mirror[1]);
    std::array<Lanes, 3> light{0.9F * sky + 0.12F * matt, 0.95F * sky + 0.12F * matt,
                               1.05F * sky + 0.12F * matt};
    for (const Light& source : light_sources()) {
        const Lanes off = source.tightness * (1 - cosine_to(source, mirror));
        // This is close to exp(-off), and much cheaper.
        const Lanes fade = (1 + off * (0.25F + off * (1.0F / 32))).inverse().square().square();
        const Lanes strength =
            source.brightness *
            (surfaces.gloss * fade + 0.36F * matt * cosine_to(source, surfaces.normal).max(0));
        for (int channel = 0; channel < 3; ++channel)
            light[channel] += source.colour[channel] * strength;
    }
    return light;
}

Colour backdrop(float shadow, const ScreenPosition& screen) {
    const float glow = 1 / (1 + 0.14F * (screen - ScreenPosition(-0.1F, 0.25F)).squaredNorm());
    return Colour(0.93F, 0.95F, 0.99F) * (glow * (1 - 0.7F * shadow));
}

Pixel pixel_of(const Colour& light) {
    static constexpr std::size_t steps = 8192;
    static constexpr float brightest = 2;
    static const std::array<std::uint8_t, steps + 1> encoded = [] {
        constexpr double knee = 0.7;
        std::array<std::uint8_t, steps + 1> table{};
        for (std::size_t i = 0; i <= steps; ++i) {
            double value = brightest * static_cast<double>(i) / steps;
            if (value > knee) value = knee + (1 - knee) * std::tanh((value - knee) / (1 - knee));
            value = value < 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
            table[i] = static_cast<std::uint8_t>(std::lround(255 * value));
        }
        return table;
    }();
    const Eigen::Array3i index = (light.max(0).min(brightest) * (steps / brightest)).cast<int>();
    return {encoded[index[0]], encoded[index[1]], encoded[index[2]]};
}

}  // namespace millfield
