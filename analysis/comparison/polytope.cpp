#include "analysis/comparison/polytope.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// A triangle that is no deeper than this within a face, in mm, only touches the polytope.
constexpr double touch_tolerance = 1e-8;

Eigen::Vector4d face_of(const Vec3& normal, double offset) {
    return {normal.x(), normal.y(), normal.z(), offset};
}

/// Room for a triangle's corners and one more from each of 32 faces, with a few to spare.
constexpr std::size_t max_polygon_corners = 40;

/// What is left of a triangle, as it is clipped by one face after another (Sutherland and Hodgman).
/// Each face adds at most one corner, but for rounding.
struct ClippedPolygon {
    std::array<Vec3, max_polygon_corners> corners;
    std::size_t count = 3;

    void keep(const Eigen::Vector4d& face) {
        std::array<double, max_polygon_corners> values;
        std::size_t outside = 0;
        for (std::size_t i = 0; i < count; ++i) {
            values[i] = face.head<3>().dot(corners[i]) - face[3] + touch_tolerance;
            outside += values[i] > 0 ? 1 : 0;
        }
        if (outside == count) count = 0;
        if (outside == 0 || count == 0 || 2 * count > corners.size()) return;
        std::array<Vec3, max_polygon_corners> before;
        std::copy_n(corners.begin(), count, before.begin());
        const std::size_t sides = std::exchange(count, 0);
        for (std::size_t i = 0, last = sides - 1; i < sides; last = i++) {
            if ((values[i] > 0) != (values[last] > 0)) {
                const double fraction = values[i] / (values[i] - values[last]);
                corners[count++] = before[i] + fraction * (before[last] - before[i]);
            }
            if (values[i] <= 0) corners[count++] = before[i];
        }
    }
};

}  // namespace

Polytope::Polytope(const Box& box) {
    MILLFIELD_ASSERT(!box.isEmpty());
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
    std::array<std::uint8_t, max_corners> lost;
    std::size_t lost_count = 0;
    for (std::size_t i = 0; i < count_; ++i) {
        values[i] = half.at(corners_[i]);
        lost[lost_count] = static_cast<std::uint8_t>(i);
        lost_count += values[i] > 0 ? 1 : 0;
    }
    if (lost_count == 0) return true;
    const auto face = static_cast<std::size_t>(std::countr_one(faces_in_use_));
    if (face == faces_.size()) return false;
    std::array<Vec3, max_corners> corners;
    std::array<FaceBits, max_corners> faces_at;
    std::size_t count = 0;
    const auto add = [&](const Vec3& corner, FaceBits faces) {
        corners[std::min(count, max_corners - 1)] = corner;
        faces_at[std::min(count++, max_corners - 1)] = faces;
    };
    for (std::size_t i = 0; i < count_; ++i) {
        if (values[i] > 0) continue;
        add(corners_[i], faces_at_[i]);
        for (const std::size_t j : std::span(lost.data(), lost_count)) {
            const FaceBits shared = faces_at_[i] & faces_at_[j];
            // Corners with fewer than two faces in common have no edge between them.
            if ((shared & (shared - 1)) == 0) continue;
            const double fraction = values[i] / (values[i] - values[j]);
            add(corners_[i] + fraction * (corners_[j] - corners_[i]), shared | 1U << face);
        }
    }
    if (count > max_corners) return false;
    faces_[face] = face_of(half.normal, half.offset);
    faces_in_use_ = 0;
    for (count_ = 0; count_ < count; ++count_) {
        corners_[count_] = corners[count_];
        faces_in_use_ |= faces_at_[count_] = faces_at[count_];
    }
    return true;
}

double Polytope::extent_along(const Values& values, const Vec3& direction,
                              double min_extent) const {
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
    double extent = std::max(own.maxCoeff(), min_extent);
    // The values need not be linear, so diagonals count as well as edges.
    for (std::size_t j = 0; j < count_; ++j) {
        if (heights[j] <= extent || values[j] <= 0) continue;
        extent =
            std::max(extent, (own + depths / (depths - values[j]) * (heights[j] - own)).maxCoeff());
    }
    return extent;
}

std::optional<Vec3> Polytope::lowest_of(const Triangle& triangle, const Vec3& direction) const {
    ClippedPolygon polygon;
    std::ranges::copy(triangle, polygon.corners.begin());
    for (FaceBits rest = faces_in_use_; rest != 0; rest &= rest - 1) {
        polygon.keep(faces_[std::countr_zero(rest)]);
        if (polygon.count == 0) return std::nullopt;
    }
    std::size_t lowest = 0;
    for (std::size_t i = 1; i < polygon.count; ++i) {
        if (direction.dot(polygon.corners[i] - polygon.corners[lowest]) < 0) lowest = i;
    }
    return polygon.corners[lowest];
}

}  // namespace millfield
