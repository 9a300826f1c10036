#pragma once

// The plane geometry of cutter compensation: the offset curves of lines and arcs, and where they
// cross.

#include <optional>

#include "core/model/motion.hpp"

namespace millfield {

/// A programmed line or arc, seen from where `normal` points, and the curve that runs `offset` to
/// its left. Each `point` is one of the segment's two ends.
struct ContourSegment {
    Vec3 start;
    Vec3 end;
    std::optional<Arc> arc;
    Vec3 normal;
    double offset = 0;

    /// A vector without its component along the normal.
    [[nodiscard]] Vec3 projected(const Vec3& vector) const { return in_plane(vector, normal); }
    [[nodiscard]] Vec3 tangent_at(const Vec3& point) const;
    /// The point of the offset curve that lies beside `point`.
    [[nodiscard]] Vec3 offset_point(const Vec3& point) const {
        return point + offset * normal.cross(tangent_at(point));
    }
    /// The radius of an arc's offset curve. It is negative if the offset passes the centre.
    [[nodiscard]] double offset_radius_at(const Vec3& point) const;
};

/// Where the offset curves of two consecutive segments cross, nearest to their corner. The curves
/// count as whole lines and circles.
[[nodiscard]] std::optional<Vec3> offset_crossing(const ContourSegment& first,
                                                  const ContourSegment& second);

}  // namespace millfield
