// The kinds of motion of one sweep, and a local minimum of its field in time at one point.

#if defined(MILLFIELD_MOTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_MOTION_INL
#undef MILLFIELD_MOTION_INL
#else
#define MILLFIELD_MOTION_INL
#endif

#include <algorithm>

#include "sdf/field.hpp"
#include "sdf/simd/arc-inl.hpp"
#include "sdf/simd/turning-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// Exact searches go on until they are well within the rounding noise.
inline constexpr Accuracy exact{.absolute = rounding_noise / 10};

HWY_INLINE FieldSample sample_of(const FieldBounds& bounds) {
    return {hn::GetLane(bounds.upper), first_lane(bounds.gradient), hn::GetLane(bounds.time)};
}

HWY_INLINE FieldSample sample_of(const PoseSample& pose) {
    return {hn::GetLane(pose.value), first_lane(pose.gradient), hn::GetLane(pose.time)};
}

// A sweep has one of three kinds of motion. Each gives a point's inverted trajectory; the time of
// the nearest pose, for a level sweep; and a bound on the trajectory's acceleration. The tool's
// field is convex and no steeper than 1, so only that acceleration can make it sag below its
// tangents in time.
//
// This first kind is an upright tool on a line.
struct LineMotion {
    const Sweep& sweep;

    [[nodiscard]] HWY_INLINE StraightTrajectory trajectory_of(const Vec3& point) const {
        return {sweep.profile, splat(Vec3(point - sweep.start)),
                splat(Vec3(sweep.end - sweep.start))};
    }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        const Vec3 travel = sweep.end - sweep.start;
        return travel.isZero(0) ? 0 : travel.dot(point - sweep.start) / travel.squaredNorm();
    }
    [[nodiscard]] static double acceleration_at(double /*distance*/) { return 0; }
};

/// A tool with a fixed axis, on an arc or a helix.
struct ArcMotion {
    const Sweep& sweep;

    [[nodiscard]] ArcTrajectory trajectory_of(const Vec3& point) const { return {sweep, point}; }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        return trajectory_of(point).nearest_time();
    }
    [[nodiscard]] double acceleration_at(double /*distance*/) const {
        return 8 * sweep.type.chord_error;
    }
};

/// Any other tool that is not upright.
struct TiltedMotion {
    const Sweep& sweep;
    const PoseSeries& series;

    [[nodiscard]] TurningTrajectory trajectory_of(const Vec3& point) const {
        return {sweep.profile, series, point};
    }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        return LineMotion{sweep}.nearest_time(point);
    }
    [[nodiscard]] double acceleration_at(double distance) const {
        return series.acceleration_at(distance);
    }
};

/// A local minimum of the field within `times`. It is above the global one by no more than the
/// field sags over that span.
template <class Motion>
FieldSample local_minimum(const Motion& motion, const Vec3& point, Span times) {
    auto trajectory = motion.trajectory_of(point);
    if (!motion.sweep.type.level)
        return sample_of(search(trajectory, splat(times.from), splat(times.to), exact));
    return sample_of(
        trajectory.at(splat(std::clamp(motion.nearest_time(point), times.from, times.to))));
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
