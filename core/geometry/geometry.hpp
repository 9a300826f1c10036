#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>
#include <utility>

namespace millfield {

using Vec3 = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;
/// A rigid transform. Name one as destination_from_source.
using Frame = Eigen::Isometry3d;

inline constexpr double mm_per_inch = 25.4;

/// No coordinate or size may exceed this. Doubles still resolve 0.00002 nm here.
inline constexpr double coordinate_limit = 100'000;

inline constexpr double full_turn_rad = 2 * std::numbers::pi;

[[nodiscard]] constexpr double radians(double degrees) {
    return degrees * (std::numbers::pi / 180);
}

[[nodiscard]] constexpr double in_degrees(double angle_rad) {
    return angle_rad / radians(1);
}

[[nodiscard]] inline Box grown(const Box& box, double margin) {
    return {box.min().array() - margin, box.max().array() + margin};
}

/// Without its part along a unit `normal`.
[[nodiscard]] inline Vec3 in_plane(const Vec3& vector, const Vec3& normal) {
    return vector - normal * normal.dot(vector);
}

/// `vector` after the least turn that takes one unit axis to another, which is not its opposite.
[[nodiscard]] inline Vec3 carried(const Vec3& vector, const Vec3& from, const Vec3& to) {
    const Vec3 sum = from + to;
    return vector - sum.dot(vector) / (1 + from.dot(to)) * sum + 2 * from.dot(vector) * to;
}

/// How far a disc about a unit `axis` reaches from its centre, along X, Y and Z.
[[nodiscard]] inline Vec3 reach_of_disc(double radius, const Vec3& axis) {
    return radius * (1 - axis.array().square()).max(0).sqrt();
}

/// From -π to π, by the right-hand rule about a unit `axis`.
[[nodiscard]] double angle_rad_about(const Vec3& axis, const Vec3& from, const Vec3& to);

/// An angle that is exact at every quarter turn, so that a table at 90° is square.
struct Turn {
    explicit Turn(double degrees);

    /// Turns `vector` about a unit `axis`, by the right-hand rule.
    [[nodiscard]] Vec3 about(const Vec3& axis, const Vec3& vector) const {
        const Vec3 along = axis * axis.dot(vector);
        return along + cos * (vector - along) + sin * axis.cross(vector);
    }

    double cos;
    double sin;
};

[[nodiscard]] Frame turned(const Vec3& axis, double degrees);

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
