#pragma once

// Stations: the moments of a move at which engagement and forces are evaluated.

#include "core/model/toolpath.hpp"

namespace millfield {

/// One moment of a move, and the frame that engagement and forces are given in.
struct Station {
    std::size_t move = 0;
    /// The fraction of the move that has been made.
    double u = 0;
    /// The tool's axis is the frame's z.
    Pose pose;
    /// The direction of the tip's travel, square to z. In a pure plunge it is the part's X, or else
    /// Y.
    Vec3 x;
    /// z × x, which is to the left of the travel.
    Vec3 y;
    /// The derivatives of the tip and of the axis with respect to `u`, in the part frame.
    Vec3 velocity;
    Vec3 turning;

    /// The unit vector away from the tool's axis at the angle phi, which runs from +y through +x.
    [[nodiscard]] Vec3 outward(double phi_rad) const {
        return std::sin(phi_rad) * x + std::cos(phi_rad) * y;
    }
};

/// The station at the fraction `u` of a move whose start is known.
[[nodiscard]] Station station_at(const Toolpath& path, std::size_t move, double u);

/// The least number n of stations, at u = 1/n, 2/n, ... 1, that are at most `step` apart. A move
/// with an unknown start or no cutter has none.
[[nodiscard]] std::size_t station_count(const Toolpath& path, std::size_t move, double step);

/// The fraction of a move that a distance along the tip's path is. It is very large, but finite,
/// for a move in which the tip stands still.
[[nodiscard]] double fraction_of_length(const Toolpath& path, std::size_t move, double distance);

/// How far into a move its first engagement is taken, in mm. At the start itself the cutter lies on
/// the sweep of the move before, so nothing is engaged.
inline constexpr double start_offset = 0.002;

/// The `u` that stands in for the start of a move: `start_offset` along it, and well before the
/// first of its `stations`.
[[nodiscard]] double u_after_start(const Toolpath& path, std::size_t move, std::size_t stations);

}  // namespace millfield
