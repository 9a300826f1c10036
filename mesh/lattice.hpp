#pragma once

// The lattice of cubes on which a mesh is built. Its coordinates are integers, so neighbouring
// cubes identify the corners, edges and faces that they share exactly.

#include <array>
#include <bit>
#include <cstdint>
#include <unordered_set>

#include "core/geometry/geometry.hpp"
#include "core/support/assert.hpp"

namespace millfield {

/// A point of the lattice. A cube, a face or an edge is identified by the point at its middle.
using LatticePoint = Eigen::Vector3i;

/// Half the side of the cube, face or edge with this middle, in lattice steps. It is the lowest bit
/// that is set in any coordinate.
[[nodiscard]] inline int half_size_of(const LatticePoint& middle) {
    return 1 << std::countr_zero(static_cast<unsigned>(middle.x() | middle.y() | middle.z()));
}

/// An octree of cubes, stored as the set of those that are divided. It is separate from the
/// workpiece's octree, whose planes lie on the stock's faces, and whose depth follows the number of
/// sweeps and not the shape of the surface.
class Lattice {
public:
    static constexpr int root_half_size = 1 << 20;

    /// Covers `bounds`, with a small margin on every side.
    explicit Lattice(const Box& bounds)
        : low_(bounds.min() - bounds.sizes().maxCoeff() * Vec3(low_margins.data())),
          step_(bounds.sizes().maxCoeff() * root_side / (2 * root_half_size)) {}

    [[nodiscard]] static LatticePoint root() { return LatticePoint::Constant(root_half_size); }
    /// `index` has bit 0 for +X, bit 1 for +Y and bit 2 for +Z.
    [[nodiscard]] static LatticePoint child(const LatticePoint& cube, int index) {
        MILLFIELD_ASSERT(half_size_of(cube) > 1);
        const LatticePoint upper(index & 1, (index >> 1) & 1, index >> 2);
        return cube + half_size_of(cube) / 2 * (2 * upper - LatticePoint::Ones());
    }
    [[nodiscard]] static LatticePoint parent(const LatticePoint& cube) {
        const int half = 2 * half_size_of(cube);
        return cube.unaryExpr([half](int coordinate) { return (coordinate & -half) | half; });
    }
    [[nodiscard]] static bool contains(const LatticePoint& point) {
        return point.minCoeff() >= 0 && point.maxCoeff() <= 2 * root_half_size;
    }
    /// A number that is unique to a point of the lattice.
    [[nodiscard]] static std::uint64_t key_of(const LatticePoint& point) {
        MILLFIELD_ASSERT(contains(point));
        constexpr std::uint64_t row = 2 * root_half_size + 1;
        return (point.z() * row + point.y()) * row + point.x();
    }

    /// The side of a cube that cannot be divided, in millimetres.
    [[nodiscard]] double smallest_side() const { return 2 * step_; }
    [[nodiscard]] double side_of(const LatticePoint& middle) const {
        return 2 * step_ * half_size_of(middle);
    }
    [[nodiscard]] Vec3 point_at(const LatticePoint& point) const {
        return low_ + step_ * point.cast<double>();
    }
    [[nodiscard]] Box box_of(const LatticePoint& cube) const {
        const LatticePoint half = LatticePoint::Constant(half_size_of(cube));
        return {point_at(cube - half), point_at(cube + half)};
    }

    [[nodiscard]] bool is_divided(const LatticePoint& cube) const {
        return contains(cube) && divided_.contains(key_of(cube));
    }
    void divide(const LatticePoint& cube) { divided_.insert(key_of(cube)); }

private:
    /// The root cube's margins below the bounds, and its side, in units of the bounds' longest
    /// side. They are not round numbers, so that no plane of the lattice coincides with a face of
    /// the part.
    static constexpr std::array low_margins{0.02137193, 0.03170861, 0.02719457};
    static constexpr double root_side = 1.06180339;

    Vec3 low_;
    double step_;
    std::unordered_set<std::uint64_t> divided_;
};

}  // namespace millfield
