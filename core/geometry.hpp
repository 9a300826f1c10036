#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

namespace millfield {

using Vec3 = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;

/// No coordinate or size may exceed this. Doubles still resolve 0.00002 nm here.
inline constexpr double coordinate_limit = 100'000;

inline constexpr double full_turn_rad = 2 * std::numbers::pi;

[[nodiscard]] constexpr double radians(double degrees) {
    return degrees * (std::numbers::pi / 180);
}

/// A half line. `direction` has unit length, so distances along it are millimetres.
struct Ray {
    Vec3 origin;
    Vec3 direction;

    [[nodiscard]] Vec3 at(double distance) const { return origin + distance * direction; }
};

/// A stretch of a ray, or of a move's parameter.
struct Span {
    double from = 0;
    double to = 0;
};

}  // namespace millfield
