#include "render/studio.hpp"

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

/// Close to exp(-x) for x above 0, and much cheaper.
float fade(float x) {
    const float root = 1 / (1 + x * (0.25F + x / 32));
    return root * root * root * root;
}

Colour reflected(const Vector3f& direction) {
    Colour light = Colour(0.9F, 0.95F, 1.05F) * (0.085F + 0.045F * direction.y());
    for (const Lamp& lamp : lamps()) {
        light += lamp.colour *
                 (lamp.brightness * fade(lamp.tightness * (1 - direction.dot(lamp.direction))));
    }
    return light;
}

Colour scattered(const Vector3f& normal) {
    Colour light = Colour::Constant(0.12F);
    for (const Lamp& lamp : lamps()) {
        light +=
            lamp.colour * (0.36F * lamp.brightness * std::max(normal.dot(lamp.direction), 0.0F));
    }
    return light;
}

}  // namespace

Colour lit(const Finish& finish, const Vector3f& normal, const Place& place) {
    // A parallel projection would give a flat face one colour. Reflections are therefore taken as
    // an eye near the part sees them, which lays a sheen across it.
    const Vector3f eye = Vector3f(-0.4F * place.x(), -0.4F * place.y(), 1).normalized();
    const Colour mirror = reflected(2 * normal.dot(eye) * normal - eye);
    return finish.colour * (finish.gloss * mirror + (1 - finish.gloss) * scattered(normal));
}

Colour backdrop(float shadow, const Place& place) {
    const float glow = 1 / (1 + 0.14F * (place - Place(-0.1F, 0.25F)).squaredNorm());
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
