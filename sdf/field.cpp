#include "sdf/field.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/field.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/arc-inl.hpp"
#include "sdf/simd/exit-inl.hpp"
#include "sdf/simd/turning-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// Exact searches go on until they are well within the rounding noise.
constexpr Accuracy exact{.absolute = rounding_noise / 10};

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

/// Finds the global minimum of a field that may have several in time, by branch and bound. Each
/// span of time that could hold a lower value than the best so far is divided into eight, one for
/// each lane.
template <class Motion>
class GlobalSearch {
public:
    GlobalSearch(const Motion& motion, const Vec3& point, Span of_interest, double slack)
        : motion_(motion),
          point_(point),
          of_interest_(of_interest),
          slack_(slack),
          best_(local_minimum(motion, point, {0, motion.sweep.until})) {}

    FieldSample run() {
        if (motion_.sweep.type.level || best_.value < of_interest_.from) return best_;
        acceleration_ = motion_.acceleration_at((point_ - motion_.sweep.start).norm());
        const double sag = acceleration_ / 2;
        // A generous slack must not put a point that is on the surface outside it, or no sweep
        // would own that point.
        if (best_.value > of_interest_.to) slack_ = exact_slack;
        if (sag > slack_ && best_.value - sag < of_interest_.to) examine(0, motion_.sweep.until);
        return best_;
    }

private:
    void examine(double from, double duration) {
        const double step = duration / packet_width;
        const double sag = acceleration_ * step * step / 2;
        auto trajectory = motion_.trajectory_of(point_);
        Row lower;
        Row upper;
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Real start = splat(from) + splat(step) * lane_numbers(lane);
            FieldBounds bounds =
                search(trajectory, start, start + splat(step), {sag + slack_ / 2, 0});
            store(bounds.lower - splat(sag), lower, lane);
            store(bounds.upper, upper, lane);
        }
        for (std::size_t lane = 0; lane < packet_width; ++lane) {
            const double start = from + step * static_cast<double>(lane);
            if (upper[lane] < best_.value - rounding_noise) improve({start, start + step});
            if (lower[lane] < std::min(of_interest_.to, best_.value - slack_) && 4 * sag > slack_) {
                examine(start, step);
            }
        }
    }

    void improve(Span times) {
        const FieldSample found = local_minimum(motion_, point_, times);
        if (found.value < best_.value) best_ = found;
    }

    const Motion& motion_;
    const Vec3& point_;
    Span of_interest_;
    double slack_;
    FieldSample best_;
    double acceleration_ = 0;
};

/// The times about `start.time` over which the field sags by less than half the start's depth. The
/// union of those poses is star-shaped about the start, so a ray leaves it only once, and cannot
/// step over a sliver of material.
Span trusted_times(const FieldSample& start, double acceleration) {
    if (acceleration == 0) return {0, 1};
    const double duration = std::sqrt((skin - start.value) / acceleration);
    return {std::max(start.time - duration / 2, 0.0), std::min(start.time + duration / 2, 1.0)};
}

/// Finds where a ray leaves the poses of the trusted times, by Newton's method, with bisection
/// where that fails.
template <class Motion>
double search_exit(const Motion& motion, const Ray& ray, const FieldSample& start, double limit) {
    constexpr int max_steps = 100;
    const Profile& profile = motion.sweep.profile;
    const double farthest =
        std::min((ray.origin - motion.sweep.start).norm() + limit, profile.top + profile.radius);
    const Span times = trusted_times(start, motion.acceleration_at(farthest));
    Span bracket{std::min(skin - start.value, limit), limit};
    const double climb = start.gradient.dot(ray.direction);
    double distance = climb > 0 ? std::min((skin - start.value) / climb, limit) : limit;
    for (int step = 0; step < max_steps; ++step) {
        const FieldSample here = local_minimum(motion, ray.at(distance), times);
        const double excess = here.value - skin;
        if (std::abs(excess) < rounding_noise / 2 || (excess < 0 && distance == limit))
            return distance;
        (excess < 0 ? bracket.from : bracket.to) = distance;
        if (bracket.to - bracket.from < rounding_noise / 2) break;
        const double newton = distance - excess / here.gradient.dot(ray.direction);
        const bool within = newton >= bracket.from && newton < bracket.to;
        const bool untried = bracket.to == limit && excess < 0 && step == 0;
        distance = within ? newton : untried ? limit : std::midpoint(bracket.from, bracket.to);
    }
    return bracket.from;
}

/// The chord of a sweep on a line, which has no chord error.
HWY_INLINE Chord chord_of(const Sweep& sweep) {
    Point travel = splat(Vec3(sweep.end - sweep.start));
    return {splat(sweep.start), travel, inverse_or_zero(dot(travel, travel)),
            inverse_or_zero(dot_xy(travel, travel)), splat(0)};
}

/// The field of an upright sweep on a line, at a point in each lane.
HWY_INLINE FieldBounds straight_field(const Sweep& sweep, const Point& points) {
    const Chord chord = chord_of(sweep);
    if (sweep.type.kernel == Kernel::ball && sweep.until == 1) {
        // A ball's two bounds are equal, and so exact, except near the tool's top.
        FieldBounds bounds = ball_bounds(sweep.profile, chord, points);
        if (!any(bounds.upper - bounds.lower > splat(exact.absolute))) return bounds;
    }
    StraightTrajectory trajectory{sweep.profile, points - chord.start, chord.travel};
    if (!sweep.type.level) return search(trajectory, splat(0), splat(sweep.until), exact);
    const Real nearest = dot(trajectory.offset, chord.travel) * chord.inverse_length2;
    PoseSample pose = trajectory.at(clamp(nearest, splat(0), splat(sweep.until)));
    return {pose.value, pose.value, pose.time, pose.gradient};
}

void straight_fields(const Sweep& sweep, std::span<const Vec3> points, FieldSample* samples) {
    for (std::size_t first = 0; first < points.size(); first += lanes) {
        const std::size_t count = std::min(lanes, points.size() - first);
        Point some = splat(points[first]);
        for (std::size_t lane = 1; lane < count; ++lane)
            some = select(lane_numbers(0) == splat(static_cast<double>(lane)),
                          splat(points[first + lane]), some);
        FieldBounds bounds = straight_field(sweep, some);
        Row values;
        Row times;
        std::array<Row, 3> gradients;
        store(bounds.upper, values, 0);
        store(bounds.time, times, 0);
        store(bounds.gradient, gradients, 0);
        for (std::size_t lane = 0; lane < count; ++lane) {
            samples[first + lane] = {values[lane],
                                     {gradients[0][lane], gradients[1][lane], gradients[2][lane]},
                                     times[lane]};
        }
    }
}

FieldSample min_field(const Sweep& sweep, const PoseSeries* series, const Vec3& point,
                      Span of_interest, double slack) {
    if (sweep.type.half_angle_rad != 0)
        return GlobalSearch<ArcMotion>({sweep}, point, of_interest, slack).run();
    if (series != nullptr)
        return GlobalSearch<TiltedMotion>({sweep, *series}, point, of_interest, slack).run();
    return sample_of(straight_field(sweep, splat(point)));
}

double exact_closed_exit(const Sweep& sweep, const Ray& ray) {
    const SweepType& type = sweep.type;
    if (type.half_angle_rad != 0 || type.is_tilted() ||
        !has_closed_exit(type.kernel, sweep.profile))
        return 0;
    return hn::GetLane(closed_exit(type.kernel, sweep.profile, chord_of(sweep),
                                   {splat(ray.origin), splat(ray.direction), splat(0)}));
}

double exit_sweep(const Sweep& sweep, const PoseSeries* series, const Ray& ray,
                  const FieldSample& start, double limit) {
    if (sweep.type.half_angle_rad != 0) return search_exit(ArcMotion{sweep}, ray, start, limit);
    if (series != nullptr) return search_exit(TiltedMotion{sweep, *series}, ray, start, limit);
    // Near the top of a ball on a ramp the closed form stops short, and the search takes over.
    const double closed_form = exact_closed_exit(sweep, ray);
    return closed_form > std::max(rounding_noise, -start.value)
               ? closed_form
               : search_exit(LineMotion{sweep}, ray, start, limit);
}

FieldSample field_of_pose(const Profile& profile, const Pose& pose, const Vec3& point) {
    LaneSample sample = field_at_rest(profile, splat(Vec3(point - pose.tip)), splat(pose.axis));
    return {hn::GetLane(sample.value), first_lane(sample.gradient)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(min_field);
HWY_EXPORT(straight_fields);
HWY_EXPORT(field_of_pose);
HWY_EXPORT(exact_closed_exit);
HWY_EXPORT(exit_sweep);

const PoseSeries* FieldSearch::series_of(const Sweep& sweep) {
    if (!sweep.type.is_tilted() || sweep.type.half_angle_rad != 0) return nullptr;
    const std::size_t slot = (sweep.id * 0x9E3779B9U >> 16U) % cached_ids_.size();
    if (std::exchange(cached_ids_[slot], sweep.id) != sweep.id)
        series_[slot] = PoseSeries::of(sweep);
    return &series_[slot];
}

FieldSample FieldSearch::at(const Sweep& sweep, const Vec3& point, Span of_interest) {
    MILLFIELD_ASSERT(sweep.until >= 0 && sweep.until <= 1);
    return HWY_DYNAMIC_DISPATCH(min_field)(sweep, series_of(sweep), point, of_interest, slack_);
}

void FieldSearch::at_each(const Sweep& sweep, std::span<const Vec3> points, Span of_interest,
                          std::span<FieldSample> samples) {
    MILLFIELD_ASSERT(samples.size() >= points.size());
    if (!sweep.type.is_curved() && !sweep.type.is_tilted())
        return HWY_DYNAMIC_DISPATCH(straight_fields)(sweep, points, samples.data());
    for (std::size_t i = 0; i < points.size(); ++i) samples[i] = at(sweep, points[i], of_interest);
}

FieldSample field_at(const Profile& profile, const Pose& pose, const Vec3& point) {
    MILLFIELD_ASSERT(is_normalised(pose.axis));
    return HWY_DYNAMIC_DISPATCH(field_of_pose)(profile, pose, point);
}

double closed_form_exit_distance(const Sweep& sweep, const Ray& ray) {
    return HWY_DYNAMIC_DISPATCH(exact_closed_exit)(sweep, ray);
}

double FieldSearch::exit_distance(const Sweep& sweep, const Ray& ray, const FieldSample& start,
                                  double limit) {
    MILLFIELD_ASSERT(start.value < skin && is_normalised(ray.direction));
    return HWY_DYNAMIC_DISPATCH(exit_sweep)(sweep, series_of(sweep), ray, start, limit);
}

}  // namespace millfield
#endif
