#pragma once

#include <array>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// The tip and axis of a tilted sweep as polynomials in u, which runs from -1 to 1. A sweep turns
/// so little that they are as exact as doubles.
struct PoseSeries {
    using Terms = std::array<Vec3, 6>;

    Terms tip;
    Terms axis;
    /// Only the tip's first two terms count.
    bool straight = false;

    /// For any sweep but an arc.
    [[nodiscard]] static PoseSeries of(const Sweep& sweep);

    /// A bound on the acceleration of a point that is `distance` from the tip, as the tool sees it
    /// when time runs from 0 to 1.
    [[nodiscard]] double acceleration_at(double distance) const;
};

}  // namespace millfield
