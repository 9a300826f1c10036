#pragma once

#include <functional>

#include "analysis/engagement/band_circle.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// A field that changes by at most 1 mm for each mm, and is convex or nearly so.
struct Blade {
    std::function<FieldSample(const Vec3&)> field;
    bool convex = true;
    /// If above 0, the field near the ring is the distance to some point or line, less this.
    double ball_radius = 0;
};

/// Removes the angles at which the field is below `level`, or with `keep_inside` all the others.
/// Tangents bound the field from below and chords from above, so a sliver that is far narrower than
/// the samples' spacing is still found. Returns whether anything was removed.
bool carve(Arcs& arcs, const Ring& ring, const Blade& blade, double level,
           bool keep_inside = false);

}  // namespace millfield
