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

constexpr Accuracy exact{.absolute = rounding_noise / 10};

HWY_INLINE FieldSample sample_of(const Bounds& bounds) {
    return {hn::GetLane(bounds.upper), first_lane(bounds.gradient), hn::GetLane(bounds.time)};
}

HWY_INLINE FieldSample sample_of(const Touch& touch) {
    return {hn::GetLane(touch.value), first_lane(touch.gradient), hn::GetLane(touch.time)};
}

/// The three kinds of course that a sweep may take. Each gives a point's trajectory; the time of
/// the nearest pose, if the sweep is level; and a bound on the trajectory's acceleration. The
/// tool's field is convex and no steeper than 1, so only that can bend it below its tangents.
struct LineCourse {
    const Sweep& sweep;

    [[nodiscard]] HWY_INLINE StraightTrajectory seen_from(const Vec3& point) const {
        return {sweep.profile, all(Vec3(point - sweep.start)), all(Vec3(sweep.end - sweep.start))};
    }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        const Vec3 travel = sweep.end - sweep.start;
        return travel.isZero(0) ? 0 : travel.dot(point - sweep.start) / travel.squaredNorm();
    }
    [[nodiscard]] static double acceleration_at(double /*distance*/) { return 0; }
};

struct ArcCourse {
    const Sweep& sweep;

    [[nodiscard]] ArcTrajectory seen_from(const Vec3& point) const { return {sweep, point}; }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        return seen_from(point).nearest_time();
    }
    [[nodiscard]] double acceleration_at(double /*distance*/) const {
        return 8 * sweep.type.chord_error;
    }
};

struct TiltedCourse {
    const Sweep& sweep;
    const PoseSeries& series;

    [[nodiscard]] TurningTrajectory seen_from(const Vec3& point) const {
        return {sweep.profile, series, point};
    }
    [[nodiscard]] double nearest_time(const Vec3& point) const {
        return LineCourse{sweep}.nearest_time(point);
    }
    [[nodiscard]] double acceleration_at(double distance) const {
        return series.acceleration_at(distance);
    }
};

/// A minimum within `times`: the least one, but for the departure from convexity over that span.
template <class Course>
FieldSample local_minimum(const Course& course, const Vec3& point, Span times) {
    auto trajectory = course.seen_from(point);
    if (!course.sweep.type.level)
        return sample_of(search(trajectory, all(times.from), all(times.to), exact));
    return sample_of(
        trajectory.at(all(std::clamp(course.nearest_time(point), times.from, times.to))));
}

/// Branch and bound over the times of a sweep on which the field may have several minima. Each
/// stretch that could hold a lower value than the best so far is divided among the lanes.
template <class Course>
class GlobalSearch {
public:
    GlobalSearch(const Course& course, const Vec3& point, Span of_interest, double slack)
        : course_(course),
          point_(point),
          of_interest_(of_interest),
          slack_(slack),
          best_(local_minimum(course, point, {0, course.sweep.until})) {}

    FieldSample run() {
        if (course_.sweep.type.level || best_.value < of_interest_.from) return best_;
        acceleration_ = course_.acceleration_at((point_ - course_.sweep.start).norm());
        const double bend = acceleration_ / 2;
        // Slack must not move a point from a surface to the outside, or nothing would own it.
        if (best_.value > of_interest_.to) slack_ = exact_slack;
        if (bend > slack_ && best_.value - bend < of_interest_.to) examine(0, course_.sweep.until);
        return best_;
    }

private:
    void examine(double from, double duration) {
        const double step = duration / packet_width;
        const double bend = acceleration_ * step * step / 2;
        auto trajectory = course_.seen_from(point_);
        Row lower;
        Row upper;
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Real start = all(from) + all(step) * lane_numbers(lane);
            Bounds bounds = search(trajectory, start, start + all(step), {bend + slack_ / 2, 0});
            store(bounds.lower - all(bend), lower, lane);
            store(bounds.upper, upper, lane);
        }
        for (std::size_t lane = 0; lane < packet_width; ++lane) {
            const double start = from + step * static_cast<double>(lane);
            if (upper[lane] < best_.value - rounding_noise) improve({start, start + step});
            if (lower[lane] < std::min(of_interest_.to, best_.value - slack_) &&
                4 * bend > slack_) {
                examine(start, step);
            }
        }
    }

    void improve(Span times) {
        const FieldSample found = local_minimum(course_, point_, times);
        if (found.value < best_.value) best_ = found;
    }

    const Course& course_;
    const Vec3& point_;
    Span of_interest_;
    double slack_;
    FieldSample best_;
    double acceleration_ = 0;
};

/// The poses about `start.time` that bend by less than half the start's depth. Their union is star
/// shaped about the start, so a ray leaves it once and no sliver of material can be stepped over.
Span trusted_times(const FieldSample& start, double acceleration) {
    if (acceleration == 0) return {0, 1};
    const double duration = std::sqrt((skin - start.value) / acceleration);
    return {std::max(start.time - duration / 2, 0.0), std::min(start.time + duration / 2, 1.0)};
}

template <class Course>
double leave(const Course& course, const Ray& ray, const FieldSample& start, double limit) {
    constexpr int most_steps = 100;
    const Profile& profile = course.sweep.profile;
    const double farthest =
        std::min((ray.origin - course.sweep.start).norm() + limit, profile.top + profile.radius);
    const Span times = trusted_times(start, course.acceleration_at(farthest));
    Span bracket{std::min(skin - start.value, limit), limit};
    const double climb = start.gradient.dot(ray.direction);
    double distance = climb > 0 ? std::min((skin - start.value) / climb, limit) : limit;
    for (int step = 0; step < most_steps; ++step) {
        const FieldSample here = local_minimum(course, ray.at(distance), times);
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

/// For a sweep that is its own chord.
HWY_INLINE Chord chord_of(const Sweep& sweep) {
    Point travel = all(Vec3(sweep.end - sweep.start));
    return {all(sweep.start), travel, inverse_or_zero(dot(travel, travel)),
            inverse_or_zero(dot_xy(travel, travel)), all(0)};
}

/// Of an upright sweep on a line, at a point in each lane.
HWY_INLINE Bounds straight_field(const Sweep& sweep, const Point& points) {
    const Chord chord = chord_of(sweep);
    if (sweep.type.kernel == Kernel::ball && sweep.until == 1) {
        // The bounds meet, except near the tool's top.
        Bounds bounds = ball_bounds(sweep.profile, chord, points);
        if (!any(bounds.upper - bounds.lower > all(exact.absolute))) return bounds;
    }
    StraightTrajectory trajectory{sweep.profile, points - chord.start, chord.travel};
    if (!sweep.type.level) return search(trajectory, all(0), all(sweep.until), exact);
    const Real nearest = dot(trajectory.offset, chord.travel) * chord.inverse_length2;
    Touch touch = trajectory.at(clamp(nearest, all(0), all(sweep.until)));
    return {touch.value, touch.value, touch.time, touch.gradient};
}

void straight_fields(const Sweep& sweep, std::span<const Vec3> points, FieldSample* samples) {
    for (std::size_t first = 0; first < points.size(); first += lanes) {
        const std::size_t count = std::min(lanes, points.size() - first);
        Point some = all(points[first]);
        for (std::size_t lane = 1; lane < count; ++lane)
            some = pick(lane_numbers(0) == all(static_cast<double>(lane)),
                        all(points[first + lane]), some);
        Bounds bounds = straight_field(sweep, some);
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

FieldSample least_field(const Sweep& sweep, const PoseSeries* series, const Vec3& point,
                        Span of_interest, double slack) {
    if (sweep.type.half_angle_rad != 0)
        return GlobalSearch<ArcCourse>({sweep}, point, of_interest, slack).run();
    if (series != nullptr)
        return GlobalSearch<TiltedCourse>({sweep, *series}, point, of_interest, slack).run();
    return sample_of(straight_field(sweep, all(point)));
}

double leave_at_once(const Sweep& sweep, const Ray& ray) {
    const SweepType& type = sweep.type;
    if (type.half_angle_rad != 0 || type.is_tilted() ||
        !has_closed_exit(type.kernel, sweep.profile))
        return 0;
    return hn::GetLane(closed_exit(type.kernel, sweep.profile, chord_of(sweep),
                                   {all(ray.origin), all(ray.direction), all(0)}));
}

double leave_sweep(const Sweep& sweep, const PoseSeries* series, const Ray& ray,
                   const FieldSample& start, double limit) {
    if (sweep.type.half_angle_rad != 0) return leave(ArcCourse{sweep}, ray, start, limit);
    if (series != nullptr) return leave(TiltedCourse{sweep, *series}, ray, start, limit);
    // Near the top of a ball on a ramp, the closed form stops short.
    const double at_once = leave_at_once(sweep, ray);
    return at_once > std::max(rounding_noise, -start.value)
               ? at_once
               : leave(LineCourse{sweep}, ray, start, limit);
}

FieldSample field_of_pose(const Profile& profile, const Pose& pose, const Vec3& point) {
    Sample sample = field_at_rest(profile, all(Vec3(point - pose.tip)), all(pose.axis));
    return {hn::GetLane(sample.value), first_lane(sample.gradient)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(least_field);
HWY_EXPORT(straight_fields);
HWY_EXPORT(field_of_pose);
HWY_EXPORT(leave_at_once);
HWY_EXPORT(leave_sweep);

const PoseSeries* FieldSearch::series_of(const Sweep& sweep) {
    if (!sweep.type.is_tilted() || sweep.type.half_angle_rad != 0) return nullptr;
    const std::size_t slot = (sweep.id * 0x9E3779B9U >> 16U) % cached_ids_.size();
    if (std::exchange(cached_ids_[slot], sweep.id) != sweep.id)
        series_[slot] = PoseSeries::of(sweep);
    return &series_[slot];
}

FieldSample FieldSearch::at(const Sweep& sweep, const Vec3& point, Span of_interest) {
    return HWY_DYNAMIC_DISPATCH(least_field)(sweep, series_of(sweep), point, of_interest, slack_);
}

void FieldSearch::at_each(const Sweep& sweep, std::span<const Vec3> points, Span of_interest,
                          std::span<FieldSample> samples) {
    if (!sweep.type.is_curved() && !sweep.type.is_tilted())
        return HWY_DYNAMIC_DISPATCH(straight_fields)(sweep, points, samples.data());
    for (std::size_t i = 0; i < points.size(); ++i) samples[i] = at(sweep, points[i], of_interest);
}

FieldSample field_at(const Profile& profile, const Pose& pose, const Vec3& point) {
    return HWY_DYNAMIC_DISPATCH(field_of_pose)(profile, pose, point);
}

double closed_form_exit_distance(const Sweep& sweep, const Ray& ray) {
    return HWY_DYNAMIC_DISPATCH(leave_at_once)(sweep, ray);
}

double FieldSearch::exit_distance(const Sweep& sweep, const Ray& ray, const FieldSample& start,
                                  double limit) {
    return HWY_DYNAMIC_DISPATCH(leave_sweep)(sweep, series_of(sweep), ray, start, limit);
}

}  // namespace millfield
#endif
