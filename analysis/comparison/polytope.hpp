#pragma once

// Convex polytopes of a fixed capacity, which can be clipped without allocating.

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "core/geometry/mesh.hpp"

namespace millfield {

/// The points at which `at` is not positive.
struct HalfSpace {
    Vec3 normal = Vec3::Zero();
    double offset = 0;

    [[nodiscard]] double at(const Vec3& point) const { return normal.dot(point) - offset; }
    [[nodiscard]] HalfSpace opposite() const { return {-normal, -offset}; }
};

/// A box that has been clipped by planes. Each corner lies on exactly three faces, and two corners
/// that share two faces are the ends of an edge, so no list of edges is needed.
class Polytope {
public:
    static constexpr std::size_t max_corners = 32;
    /// A value for each corner, in the order of `corners()`.
    using Values = std::array<double, max_corners>;

    explicit Polytope(const Box& box);

    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] std::span<const Vec3> corners() const { return {corners_.data(), count_}; }
    [[nodiscard]] Box bounds() const;
    /// The least and the greatest value of `half.at` within the polytope.
    [[nodiscard]] Span range_of(const HalfSpace& half) const;

    /// Clips the polytope to a half space. Returns false, and clips nothing, if there would be too
    /// many corners.
    bool keep(const HalfSpace& half);
    void clear() { count_ = 0; }

    /// The greatest `direction` · x among the points x at which some interpolation of the corners'
    /// `values` is not positive, but at least `min_extent`. It is minus infinity if there are no
    /// such points. So it bounds the region where a linear or concave function is not positive.
    [[nodiscard]] double extent_along(const Values& values, const Vec3& direction,
                                      double min_extent = -INFINITY) const;

    /// The point of the triangle that is least far along `direction`, among those within the
    /// polytope. A triangle that only touches the polytope has none.
    [[nodiscard]] std::optional<Vec3> lowest_of(const Triangle& triangle,
                                                const Vec3& direction) const;

private:
    using FaceBits = std::uint32_t;

    std::array<Vec3, max_corners> corners_;
    /// For each corner, a bit for each of its three faces.
    std::array<FaceBits, max_corners> faces_at_{};
    /// Each face's normal and offset, for the faces whose bits are in `faces_in_use_`.
    std::array<Eigen::Vector4d, 8 * sizeof(FaceBits)> faces_;
    FaceBits faces_in_use_ = 0x3F;
    std::size_t count_ = 8;
};

}  // namespace millfield
