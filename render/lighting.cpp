#include "render/lighting.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

using Eigen::Vector3f;

struct Lamp {
    Vector3f direction;
    Colour colour;
    /// How quickly its reflection fades with the angle.
    float tightness;
    float brightness;
};

const std::array<Lamp, 5>& lamps() {
    static const std::array<Lamp, 5> all = {{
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

/// A parallel projection would give a flat face one colour. Reflections are therefore taken as an
/// eye near the part sees them, which lays a sheen across it.
Directions mirrored(const SurfaceBatch& patches) {
    const Lanes per_length =
        (1 + 0.16F * (patches.place[0].square() + patches.place[1].square())).rsqrt();
    const Directions eye{-0.4F * patches.place[0] * per_length,
                         -0.4F * patches.place[1] * per_length, per_length};
    const Directions& normal = patches.normal;
    const Lanes twice = 2 * (normal[0] * eye[0] + normal[1] * eye[1] + normal[2] * eye[2]);
    return {twice * normal[0] - eye[0], twice * normal[1] - eye[1], twice * normal[2] - eye[2]};
}

Lanes towards(const Lamp& lamp, const Directions& way) {
    return lamp.direction.x() * way[0] + lamp.direction.y() * way[1] + lamp.direction.z() * way[2];
}

}  // namespace

std::array<Lanes, 3> light_on(const SurfaceBatch& patches) {
    const Directions mirror = mirrored(patches);
    const Lanes matt = 1 - patches.gloss;
    const Lanes sky = patches.gloss * (0.085F + 0.045F * mirror[1]);
    std::array<Lanes, 3> light{0.9F * sky + 0.12F * matt, 0.95F * sky + 0.12F * matt,
                               1.05F * sky + 0.12F * matt};
    for (const Lamp& lamp : lamps()) {
        const Lanes off = lamp.tightness * (1 - towards(lamp, mirror));
        // Close to exp(-off), and much cheaper.
        const Lanes fade = (1 + off * (0.25F + off * (1.0F / 32))).inverse().square().square();
        const Lanes strength =
            lamp.brightness *
            (patches.gloss * fade + 0.36F * matt * towards(lamp, patches.normal).max(0));
        for (int channel = 0; channel < 3; ++channel)
            light[channel] += lamp.colour[channel] * strength;
    }
    return light;
}

Colour backdrop(float shadow, const ScreenPosition& place) {
    const float glow = 1 / (1 + 0.14F * (place - ScreenPosition(-0.1F, 0.25F)).squaredNorm());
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
    const Eigen::Array3i place = (light.max(0).min(brightest) * (steps / brightest)).cast<int>();
    return {encoded[place[0]], encoded[place[1]], encoded[place[2]]};
}

}  // namespace millfield
