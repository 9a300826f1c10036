#pragma once

#include "core/model/toolpath.hpp"

namespace millfield {

/// One moment of a move, and the frame that engagement and forces are given in.
struct Station {
    std::size_t move = 0;
    double u = 0;
    /// Its axis is the frame's z.
    Pose pose;
    /// The tip's velocity less its part along z. In a pure plunge, the part's X or else Y.
    Vec3 x;
    /// z × x.
    Vec3 y;
    /// How fast the tip and the axis change with `u`, in the part frame.
    Vec3 velocity;
    Vec3 turning;

    /// The way from the tool's axis at the angle phi, which runs from +y through +x.
    [[nodiscard]] Vec3 outward(double phi_rad) const {
        return std::sin(phi_rad) * x + std::cos(phi_rad) * y;
    }
};

/// The move must not be placing.
[[nodiscard]] Station station_at(const Toolpath& path, std::size_t move, double u);

/// They lie at u = 1/n, 2/n, ... 1. A move that is placing, or that has no cutter, has none.
[[nodiscard]] std::size_t station_count(const Toolpath& path, std::size_t move, double step);

}  // namespace millfield
