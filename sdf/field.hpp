#pragma once

// The exact field of one sweep: the least, over the move, of the tool's field at a point.

#include <limits>

#include "sdf/pose_series.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {

struct FieldSample {
    /// Negative inside the sweep. It changes by at most 1 mm for each mm that the point moves.
    double value = 0;
    /// Points out of the sweep. It is shorter than 1 on a face that an edge of the tool made.
    Vec3 gradient = Vec3::Zero();
    /// When the nearest pose is taken, from 0 to 1 along the sweep.
    double time = 0;
};

inline constexpr Span any_value{-std::numeric_limits<double>::infinity(),
                                std::numeric_limits<double>::infinity()};
/// Any pose bounds a field from above, so this asks for no proof that none is lower.
inline constexpr Span any_pose{any_value.to, any_value.to};

/// Searches the sweeps of one table. It remembers the curves of those that it met last, so keep one
/// for each worker.
class FieldSearch {
public:
    /// On a curved sweep, a second minimum that is lower by less than `slack` is not looked for,
    /// unless it could bring the value into the span of interest.
    explicit FieldSearch(double slack = exact_slack) : slack_(slack) {}

    /// A value outside `of_interest` may come out too high, though on the right side of that span,
    /// which saves proving it.
    [[nodiscard]] FieldSample at(const Sweep& sweep, const Vec3& point, Span of_interest);
    /// The same at several points, which share the lanes where they can. It fills as many samples.
    void at_each(const Sweep& sweep, std::span<const Vec3> points, Span of_interest,
                 std::span<FieldSample> samples);

    /// How far a ray stays in the sweep, though the search may stop at `limit`. `start` is the
    /// field at its origin, which must be inside. In a curved sweep the answer may fall short: ask
    /// again from there.
    [[nodiscard]] double exit_distance(const Sweep& sweep, const Ray& ray, const FieldSample& start,
                                       double limit);

private:
    /// Null for a sweep that needs none.
    const PoseSeries* series_of(const Sweep& sweep);

    double slack_;
    std::array<SweepId, 16> cached_ids_{};
    std::array<PoseSeries, 16> series_;
};

[[nodiscard]] inline FieldSample field_at(const Sweep& sweep, const Vec3& point,
                                          Span of_interest = any_value) {
    return FieldSearch().at(sweep, point, of_interest);
}

/// Of a tool's piece at rest.
[[nodiscard]] FieldSample field_at(const Profile& profile, const Pose& pose, const Vec3& point);

/// How far a ray stays in the sweep that holds its origin, or 0 if no formula gives that.
[[nodiscard]] double closed_form_exit_distance(const Sweep& sweep, const Ray& ray);

}  // namespace millfield
