#pragma once

// An indexed triangle mesh, which is what meshing produces, and some measures of one triangle.

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace millfield {

/// Triangles that refer to a shared list of vertices.
template <class Scalar>
struct TriangleMeshOf {
    std::vector<Eigen::Vector3<Scalar>> vertices;
    /// Each triangle lists its vertices anticlockwise, seen from outside.
    std::vector<std::array<std::uint32_t, 3>> triangles;

    [[nodiscard]] Triangle corners_of(std::size_t triangle) const {
        const auto corner = [&](std::size_t i) -> Vec3 {
            return vertices[triangles[triangle][i]].template cast<double>();
        };
        return {corner(0), corner(1), corner(2)};
    }
};

/// A finished mesh. It has the single precision of STL and 3MF, so that its guarantees also hold
/// for the files.
using TriangleMesh = TriangleMeshOf<float>;
/// A mesh before its vertices are rounded to floats.
using FineMesh = TriangleMeshOf<double>;

[[nodiscard]] inline Vec3 centroid(const Triangle& triangle) {
    return (triangle[0] + triangle[1] + triangle[2]) / 3;
}

/// The smallest of the triangle's three heights.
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
