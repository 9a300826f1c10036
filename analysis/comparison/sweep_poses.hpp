#pragma once

// The poses of a curved sweep, and bounds on its motion.

#include "sdf/pose_series.hpp"

namespace millfield {

/// A sweep that curves or turns the tool, ready to be evaluated at many times.
class SweepPoses {
public:
    explicit SweepPoses(const Sweep& sweep);

    /// The pose at a time from 0 to 1.
    [[nodiscard]] Pose at(double time) const;
    /// A bound on the acceleration, as the tool sees it, of the points within `radius` of `point`.
    [[nodiscard]] double acceleration(const Vec3& point, double radius) const;
    /// The greatest fraction of that acceleration that can lie along `direction`.
    [[nodiscard]] double fraction_along(const Vec3& direction) const;
    /// A bound on how fast the axis turns.
    [[nodiscard]] double turn_rad() const;

private:
    Sweep sweep_;
    /// The poses as polynomials. An arc has none, since it has a closed form.
    std::optional<PoseSeries> series_;
};

}  // namespace millfield
