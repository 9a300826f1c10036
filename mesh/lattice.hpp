#pragma once

#include <bit>
#include <cstdint>
#include <unordered_set>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// A point of the lattice. A cube, a face or an edge is named by the site at its middle, whose
/// lowest set bit is half its size.
using Site = Eigen::Vector3i;

[[nodiscard]] inline int half_of(const Site& middle) {
    return 1 << std::countr_zero(static_cast<unsigned>(middle.x() | middle.y() | middle.z()));
}

/// The octree of cubes that a mesh is drawn on. It is not the workpiece's, whose planes lie on the
/// stock's faces and whose depth follows the lists and not the shape.
class Lattice {
public:
    static constexpr int root_half = 1 << 20;

    /// The margins are no round numbers, so that no plane of the lattice is a face of the part.
    explicit Lattice(const Box& bounds)
        : low_(bounds.min() - bounds.sizes().maxCoeff() * Vec3(0.02137193, 0.03170861, 0.02719457)),
          step_(bounds.sizes().maxCoeff() * 1.06180339 / (2 * root_half)) {}

    [[nodiscard]] static Site root() { return Site::Constant(root_half); }
    /// The index has bit 0 for +X, bit 1 for +Y and bit 2 for +Z.
    [[nodiscard]] static Site child(const Site& cube, int index) {
        const Site upper(index & 1, (index >> 1) & 1, index >> 2);
        return cube + half_of(cube) / 2 * (2 * upper - Site::Ones());
    }
    [[nodiscard]] static Site parent(const Site& cube) {
        const int half = 2 * half_of(cube);
        return cube.unaryExpr([half](int along) { return (along & -half) | half; });
    }
    [[nodiscard]] static bool holds(const Site& site) {
        return site.minCoeff() >= 0 && site.maxCoeff() <= 2 * root_half;
    }
    [[nodiscard]] static std::uint64_t key_of(const Site& site) {
        constexpr std::uint64_t row = 2 * root_half + 1;
        return (site.z() * row + site.y()) * row + site.x();
    }

    [[nodiscard]] double smallest_side() const { return 2 * step_; }
    [[nodiscard]] double side_of(const Site& middle) const { return 2 * step_ * half_of(middle); }
    [[nodiscard]] Vec3 point_at(const Site& site) const {
        return low_ + step_ * site.cast<double>();
    }
    [[nodiscard]] Box box_of(const Site& cube) const {
        const Site half = Site::Constant(half_of(cube));
        return {point_at(cube - half), point_at(cube + half)};
    }

    [[nodiscard]] bool is_divided(const Site& cube) const {
        return holds(cube) && divided_.contains(key_of(cube));
    }
    void divide(const Site& cube) { divided_.insert(key_of(cube)); }

private:
    Vec3 low_;
    double step_;
    std::unordered_set<std::uint64_t> divided_;
};

}  // namespace millfield
