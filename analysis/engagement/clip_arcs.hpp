#pragma once

// Clipping the arcs of a circle against a solid that is given by its distance field.

#include <functional>
#include <optional>

#include "analysis/engagement/band_circle.hpp"
#include "sdf/field.hpp"
#include "sdf/nonconvexity.hpp"

namespace millfield {

/// The straight path of an upright ball's centre. The ball has a shank above it.
struct BallLine {
    Vec3 start;
    Vec3 travel;
    /// 1 / |travel|², and the same for its horizontal part. Either is 0 for no length.
    double inverse_length2;
    double inverse_xy_length2;

    /// The vector to a point from the nearest point of the ball's core, which is a vertical half
    /// line.
    [[nodiscard]] Vec3 away(const Vec3& point) const {
        const Vec3 offset = point - start;
        const double along_xy = offset.x() * travel.x() + offset.y() * travel.y();
        double time = std::clamp(along_xy * inverse_xy_length2, 0.0, 1.0);
        if (offset.z() <= time * travel.z())
            time = std::clamp((along_xy + offset.z() * travel.z()) * inverse_length2, 0.0, 1.0);
        return {offset.x() - time * travel.x(), offset.y() - time * travel.y(),
                std::min(offset.z() - time * travel.z(), 0.0)};
    }
};

/// A solid to clip against.
struct ClipField {
    /// It is negative inside, and changes by at most 1 mm for each mm.
    std::function<FieldSample(const Vec3&)> field{};
    /// The field of a curved sweep is only nearly convex.
    Nonconvexity nonconvexity{};
    /// If above 0, the field near the circle is the distance to some point or curve, less this
    /// radius. That allows a tighter bound.
    double ball_radius = 0;
    /// If this is set, the ball is upright and its centre moves on a line, and `field` is not
    /// called. That is most of a finishing pass, and a call costs more than its closed form.
    std::optional<BallLine> line{};
};

/// Removes the angles at which the field is below `level`, or with `keep_inside` all the others.
/// It looks only at the angles `within`, and returns whether anything was removed.
///
/// A convex field lies above its tangents and below its chords. An arc is divided until those
/// bounds prove its sign, so a sliver that is far narrower than the spacing of the samples is still
/// found.
bool clip_arcs(Arcs& arcs, const Arcs& within, const BandCircle& circle, const ClipField& shape,
               double level, bool keep_inside = false);

}  // namespace millfield
