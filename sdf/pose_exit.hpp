#pragma once

// Where a ray leaves one piece of a tool at rest, grown by its skin. Floor, flank, wall and top
// have closed forms, and only a rounded corner needs a few Newton steps.

#include <optional>

#include "sdf/profile.hpp"

namespace millfield {

struct PoseExit {
    /// From the ray's origin. It is negative if the piece lies behind that.
    double distance;
    /// The unit normal there, out of the piece.
    Vec3 normal;
};

/// The last point of a line that is in the piece, or none if the line misses it. `from_tip` is the
/// line, with its origin measured from the tool's tip. Its direction and `axis` are unit vectors.
/// A good `guess` at the distance saves time.
[[nodiscard]] std::optional<PoseExit> exit_at_rest(const Profile& piece, const Vec3& axis,
                                                   const Ray& from_tip, double guess);

}  // namespace millfield
