#pragma once

#include <optional>

#include "core/toolpath.hpp"

namespace millfield {

/// Some of a tool's motion, as a steady slide and turn between two poses, and the most that the
/// true motion departs from that.
struct Glide {
    Pose from;
    Pose to;
    /// Of the tip: square to the tool's axis, and along it.
    double radial_stray = 0;
    double axial_stray = 0;
    double wobble_rad = 0;
};

/// Between two shares of one move.
[[nodiscard]] Glide glide_of(const Toolpath& path, std::size_t move, Span u);

/// Holds all of several moves. None if the tool turns too far for one glide.
[[nodiscard]] std::optional<Glide> glide_along(const Toolpath& path, MoveRange moves);

}  // namespace millfield
