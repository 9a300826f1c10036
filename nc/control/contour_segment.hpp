#pragma once

#include <optional>

#include "core/model/motion.hpp"

namespace millfield {

/// A programmed line or arc, seen along `normal`, and the curve that runs `offset` to its left.
struct Contour {
    Vec3 start;
    Vec3 end;
    std::optional<Arc> arc;
    Vec3 normal;
    double offset = 0;

    /// Without its part along the normal.
    [[nodiscard]] Vec3 flat(const Vec3& vector) const { return in_plane(vector, normal); }
    /// `point` is one of the ends.
    [[nodiscard]] Vec3 tangent_at(const Vec3& point) const;
    [[nodiscard]] Vec3 beside(const Vec3& point) const {
        return point + offset * normal.cross(tangent_at(point));
    }
    /// Of an arc's offset curve, at one of the ends. Negative if the offset passes the centre.
    [[nodiscard]] double offset_radius_at(const Vec3& point) const;
};

/// Where the offset curves of two contours cross, nearest to the corner that they share.
[[nodiscard]] std::optional<Vec3> crossing_of(const Contour& first, const Contour& second);

}  // namespace millfield
