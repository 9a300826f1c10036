#include "analysis/comparison/polytope.hpp"

#include <algorithm>
#include <bit>

namespace millfield {
namespace {

/// A triangle that is no deeper than this within a face only touches it.
constexpr double touching = 1e-8;

Eigen::Vector4d face_of(const Vec3& normal, double offset) {
    return {normal.x(), normal.y(), normal.z(), offset};
}

/// What is left of a triangle. Each face adds at most one corner, but for rounding.
struct Shard {
    std::array<Vec3, 40> corners;
    std::size_t count = 3;

    void keep(const Eigen::Vector4d& face) {
        std::array<double, 40> values;
        std::size_t outside = 0;
        for (std::size_t i = 0; i < count; ++i) {
            values[i] = face.head<3>().dot(corners[i]) - face[3] + touching;
            outside += values[i] > 0 ? 1 : 0;
        }
        if (outside == count) count = 0;
        if (outside == 0 || count == 0 || 2 * count > corners.size()) return;
        std::array<Vec3, 40> before;
        std::copy_n(corners.begin(), count, before.begin());
        const std::size_t sides = std::exchange(count, 0);
        for (std::size_t i = 0, last = sides - 1; i < sides; last = i++) {
            if ((values[i] > 0) != (values[last] > 0)) {
                const double share = values[i] / (values[i] - values[last]);
                corners[count++] = before[i] + share * (before[last] - before[i]);
            }
            if (values[i] <= 0) corners[count++] = before[i];
        }
    }
};

}  // namespace

Polytope::Polytope(const Box& box) {
    for (unsigned axis = 0; axis < 3; ++axis) {
        faces_[2 * axis] = face_of(-Vec3::Unit(axis), -box.min()[axis]);
        faces_[2 * axis + 1] = face_of(Vec3::Unit(axis), box.max()[axis]);
        for (unsigned i = 0; i < 8; ++i) {
            const unsigned upper = i >> axis & 1U;
            corners_[i][axis] = upper != 0 ? box.max()[axis] : box.min()[axis];
            faces_at_[i] |= 1U << (2 * axis + upper);
        }
    }
}

Box Polytope::bounds() const {
    Box box;
    for (const Vec3& corner : corners()) box.extend(corner);
    return box;
}

Span Polytope::range_of(const HalfSpace& half) const {
    Span range{INFINITY, -INFINITY};
    for (const Vec3& corner : corners())
        range = {std::min(range.from, half.at(corner)), std::max(range.to, half.at(corner))};
    return range;
}

bool Polytope::keep(const HalfSpace& half) {
    Values values;
    std::array<std::uint8_t, most_corners> lost;
    std::size_t lost_count = 0;
    for (std::size_t i = 0; i < count_; ++i) {
        values[i] = half.at(corners_[i]);
        lost[lost_count] = static_cast<std::uint8_t>(i);
        lost_count += values[i] > 0 ? 1 : 0;
    }
    if (lost_count == 0) return true;
    const auto face = static_cast<std::size_t>(std::countr_one(faces_in_use_));
    if (face == faces_.size()) return false;
    std::array<Vec3, most_corners> corners;
    std::array<FaceBits, most_corners> faces_at;
    std::size_t count = 0;
    const auto add = [&](const Vec3& corner, FaceBits faces) {
        corners[std::min(count, most_corners - 1)] = corner;
        faces_at[std::min(count++, most_corners - 1)] = faces;
    };
    for (std::size_t i = 0; i < count_; ++i) {
        if (values[i] > 0) continue;
        add(corners_[i], faces_at_[i]);
        for (const std::size_t j : std::span(lost.data(), lost_count)) {
            const FaceBits shared = faces_at_[i] & faces_at_[j];
            if ((shared & (shared - 1)) == 0) continue;
            const double share = values[i] / (values[i] - values[j]);
            add(corners_[i] + share * (corners_[j] - corners_[i]), shared | 1U << face);
        }
    }
    if (count > most_corners) return false;
    faces_[face] = face_of(half.normal, half.offset);
    faces_in_use_ = 0;
    for (count_ = 0; count_ < count; ++count_) {
        corners_[count_] = corners[count_];
        faces_in_use_ |= faces_at_[count_] = faces_at[count_];
    }
    return true;
}

double Polytope::reach_of(const Values& values, const Vec3& direction, double least) const {
    Values heights;
    Values inner_values;
    Values inner_heights;
    std::size_t inner = 0;
    for (std::size_t i = 0; i < count_; ++i) {
        inner_heights[inner] = heights[i] = direction.dot(corners_[i]);
        inner_values[inner] = values[i];
        inner += values[i] <= 0 ? 1 : 0;
    }
    if (inner == 0) return -INFINITY;
    const auto own = Eigen::ArrayXd::Map(inner_heights.data(), static_cast<Eigen::Index>(inner));
    const auto depths = Eigen::ArrayXd::Map(inner_values.data(), own.size());
    double reach = std::max(own.maxCoeff(), least);
    // The values need not be linear, so diagonals count as well as edges.
    for (std::size_t j = 0; j < count_; ++j) {
        if (heights[j] <= reach || values[j] <= 0) continue;
        reach =
            std::max(reach, (own + depths / (depths - values[j]) * (heights[j] - own)).maxCoeff());
    }
    return reach;
}

std::optional<Vec3> Polytope::lowest_of(const Triangle& triangle, const Vec3& direction) const {
    Shard shard;
    std::ranges::copy(triangle, shard.corners.begin());
    for (FaceBits rest = faces_in_use_; rest != 0; rest &= rest - 1) {
        shard.keep(faces_[std::countr_zero(rest)]);
        if (shard.count == 0) return std::nullopt;
    }
    std::size_t lowest = 0;
    for (std::size_t i = 1; i < shard.count; ++i) {
        if (direction.dot(shard.corners[i] - shard.corners[lowest]) < 0) lowest = i;
    }
    return shard.corners[lowest];
}

}  // namespace millfield
