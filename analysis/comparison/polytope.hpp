#pragma once

#include <array>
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

/// A box that planes have been cut from. Each corner lies on three faces, and two corners that
/// share two faces are the ends of an edge.
class Polytope {
public:
    static constexpr std::size_t most_corners = 32;
    /// One for each corner.
    using Values = std::array<double, most_corners>;

    explicit Polytope(const Box& box);

    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] std::span<const Vec3> corners() const { return {corners_.data(), count_}; }
    [[nodiscard]] Box bounds() const;
    /// The least and the greatest value of `half.at`.
    [[nodiscard]] Span range_of(const HalfSpace& half) const;

    /// Returns false, and cuts nothing, if there would be too many corners.
    bool keep(const HalfSpace& half);
    void clear() { count_ = 0; }

    /// How far along `direction` the points reach at which some interpolation of `values` between
    /// the corners is not positive. Minus infinity if there are none, and else at least `least`.
    [[nodiscard]] double reach_of(const Values& values, const Vec3& direction,
                                  double least = -INFINITY) const;

    /// The point of the triangle that is least far along `direction`, among those that are within
    /// the polytope and do not just touch it.
    [[nodiscard]] std::optional<Vec3> lowest_of(const Triangle& triangle,
                                                const Vec3& direction) const;

private:
    using FaceBits = std::uint32_t;

    std::array<Vec3, most_corners> corners_;
    std::array<FaceBits, most_corners> faces_at_{};
    std::array<Eigen::Vector4d, 8 * sizeof(FaceBits)> faces_;
    FaceBits faces_in_use_ = 0x3F;
    std::size_t count_ = 8;
};

}  // namespace millfield
