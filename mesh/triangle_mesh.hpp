#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/mesh.hpp"

namespace millfield {

template <class Scalar>
struct TriangleMeshOf {
    std::vector<Eigen::Vector3<Scalar>> vertices;
    /// Anticlockwise, seen from outside.
    std::vector<std::array<std::uint32_t, 3>> triangles;

    [[nodiscard]] Triangle corners_of(std::size_t triangle) const {
        const auto corner = [&](std::size_t i) -> Vec3 {
            return vertices[triangles[triangle][i]].template cast<double>();
        };
        return {corner(0), corner(1), corner(2)};
    }
};

/// In single precision, as the files hold it, so that what is promised of it holds for them.
using TriangleMesh = TriangleMeshOf<float>;
/// A mesh in the making.
using DraftMesh = TriangleMeshOf<double>;

[[nodiscard]] inline Vec3 centroid(const Triangle& triangle) {
    return (triangle[0] + triangle[1] + triangle[2]) / 3;
}

/// The least of the three heights.
[[nodiscard]] inline double width_of(const Triangle& triangle) {
    const auto& [a, b, c] = triangle;
    const double longest2 =
        std::max({(b - a).squaredNorm(), (c - b).squaredNorm(), (a - c).squaredNorm()});
    return longest2 > 0 ? std::sqrt(area_vector(triangle).squaredNorm() / longest2) : 0;
}

[[nodiscard]] inline double squared_distance(const Vec3& point, const Triangle& triangle) {
    const Vec3 normal = area_vector(triangle);
    double least = INFINITY;
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec3 side = triangle[(i + 1) % 3] - triangle[i];
        const Vec3 offset = point - triangle[i];
        if (side.cross(offset).dot(normal) > 0) continue;
        const double length2 = side.squaredNorm();
        const double along = length2 > 0 ? std::clamp(offset.dot(side) / length2, 0.0, 1.0) : 0;
        least = std::min(least, (offset - along * side).squaredNorm());
    }
    if (least < INFINITY) return least;
    const double height = normal.dot(point - triangle[0]);
    return height * height / normal.squaredNorm();
}

}  // namespace millfield
