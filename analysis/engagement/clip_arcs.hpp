#pragma once

// Clipping the arcs of a circle against a solid that is given by its distance field.

#include <functional>

#include "analysis/engagement/band_circle.hpp"
#include "sdf/field.hpp"
#include "sdf/nonconvexity.hpp"

namespace millfield {

/// A solid to clip against.
struct ClipField {
    /// It is negative inside, and changes by at most 1 mm for each mm.
    std::function<FieldSample(const Vec3&)> field;
    /// The field of a curved sweep is only nearly convex.
    Nonconvexity nonconvexity{};
    /// If above 0, the field near the circle is the distance to some point or curve, less this
    /// radius. That allows a tighter bound.
    double ball_radius = 0;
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
