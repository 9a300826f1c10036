#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/mesh.hpp"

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
    return (point - nearest_point(triangle, point)).squaredNorm();
}

}  // namespace millfield
