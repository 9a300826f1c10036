#pragma once

// The circle that a program describes. Each function throws ParseError if there is none, and
// returns nothing for an arc too small to tell from a line.

#include <optional>

#include "core/model/job.hpp"
#include "core/model/motion.hpp"

namespace millfield {

/// Of one helix.
inline constexpr int most_turns = 10'000;

/// What rounding to two decimals of a millimetre, or three of an inch, can do to an arc.
[[nodiscard]] constexpr double rounding_in(Units units) {
    return units == Units::inch ? 0.003 * mm_per_inch : 0.03;
}

struct ArcEnds {
    Vec3 start;
    Vec3 end;
    /// The motion is anticlockwise about it.
    Vec3 normal;
    /// How far CAM's rounding may put the end off the circle.
    double rounding = 0;
};

/// An end that is the start again makes a full circle.
[[nodiscard]] std::optional<Arc> arc_about(const ArcEnds& ends, const Vec3& centre);

/// A negative radius asks for the longer of the two arcs.
[[nodiscard]] std::optional<Arc> arc_of_radius(const ArcEnds& ends, double radius);

}  // namespace millfield
