#pragma once

#include "sdf/pose_series.hpp"

namespace millfield {

/// The poses of a sweep that curves or turns the tool, and how far it departs from a slide.
class SweepPoses {
public:
    explicit SweepPoses(const Sweep& sweep);

    /// At a time from 0 to 1.
    [[nodiscard]] Pose at(double time) const;
    /// A bound on the acceleration, as the tool sees it, of the points within `radius` of `point`.
    [[nodiscard]] double acceleration(const Vec3& point, double radius) const;
    /// The most of that acceleration that can lie along `direction`, for each unit of it.
    [[nodiscard]] double share_along(const Vec3& direction) const;
    /// A bound on how fast the axis turns.
    [[nodiscard]] double turn_rad() const;

private:
    Sweep sweep_;
    std::optional<PoseSeries> series_;
};

}  // namespace millfield
