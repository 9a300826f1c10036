#pragma once

// Finds the circle of a programmed arc, from its centre or its radius. Each function throws
// ParseError if there is no such circle, and returns nothing for an arc too small to tell from a
// line.

#include <optional>

#include "core/model/motion.hpp"
#include "core/model/units.hpp"

namespace millfield {

/// The limit on the turns of one helix.
inline constexpr int max_arc_turns = 10'000;

/// How far, in millimetres, an arc's end may be off its circle. Rounding to two decimals of a
/// millimetre, or three of an inch, can do this much.
[[nodiscard]] constexpr double arc_tolerance_in(Units units) {
    return units == Units::inch ? 0.003 * mm_per_inch : 0.03;
}

struct ArcEnds {
    Vec3 start;
    Vec3 end;
    /// The motion is anticlockwise about this unit vector.
    Vec3 normal;
    /// The result of `arc_tolerance_in` for the unit in force.
    double tolerance = 0;
};

/// The arc about a centre. An end that is the start again makes a full circle.
[[nodiscard]] std::optional<Arc> arc_about(const ArcEnds& ends, const Vec3& centre);

/// The shorter of the two arcs with this radius, or the longer if the radius is negative.
[[nodiscard]] std::optional<Arc> arc_of_radius(const ArcEnds& ends, double radius);

}  // namespace millfield
