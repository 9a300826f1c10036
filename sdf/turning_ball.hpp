#pragma once

// A ball nose that turns as it moves. Below its equator a turn changes nothing, so the sweep is the
// tube about the path of its centre, and Newton's method takes the place of a search.

#include <optional>

#include "sdf/field.hpp"

namespace millfield {

/// Whether a point stays below the equator, and the square of its distance to the centre is convex
/// in time. That holds while the centre's speed outweighs its acceleration.
[[nodiscard]] inline bool has_one_nearest_centre(const PoseSeries& series, const Vec3& point) {
    const Vec3 offset = point - series.centre[0];
    const double reach = offset.lpNorm<1>() + series.centre_speed.to / 2;
    return offset.dot(series.axis[0]) + (series.centre_climb + series.turn_rad * reach) / 2 < 0 &&
           series.centre_speed.from * series.centre_speed.from >
               2 * reach * series.centre_acceleration;
}

/// The exact field within `times`, if the piece is a ball and `has_one_nearest_centre` holds.
[[nodiscard]] std::optional<FieldSample> turning_ball_field(const PoseSeries& series,
                                                            const Profile& piece, const Vec3& point,
                                                            Span times);

/// The time of the pose by which a ray leaves the tube, as for `likely_exit_time`.
[[nodiscard]] double ball_exit_time(const PoseSeries& series, double radius, const Ray& ray,
                                    double start_time);

}  // namespace millfield
