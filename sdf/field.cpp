#include "sdf/field.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/field.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/arc-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

constexpr Accuracy exact{.absolute = noise / 10};

/// How far below its tangent the field may bend over a stretch of time. The tool's field is convex
/// and no steeper than 1, so only the tip's acceleration, 8·stray, can bend it down.
double departure_from_convexity(const Sweep& sweep, double duration) {
    return 4 * sweep.form.stray * duration * duration;
}

HWY_INLINE FieldSample sample_of(const Bounds& bounds) {
    return {hn::GetLane(bounds.upper), first_lane(bounds.gradient), hn::GetLane(bounds.time)};
}

HWY_INLINE FieldSample sample_of(const Touch& touch) {
    return {hn::GetLane(touch.value), first_lane(touch.gradient), hn::GetLane(touch.time)};
}

/// A minimum within `times`: the least one, but for the departure from convexity over that span.
FieldSample local_minimum(const Sweep& sweep, const Vec3& point, Span times) {
    if (sweep.form.stray > 0) {
        const ArcTrajectory arc(sweep, point);
        if (!sweep.form.level) return sample_of(search(arc, all(times.from), all(times.to), exact));
        return sample_of(arc.at(all(std::clamp(arc.nearest_time(), times.from, times.to))));
    }
    const Vec3 offset = point - sweep.start;
    const Vec3 travel = sweep.end - sweep.start;
    StraightTrajectory line{sweep.profile, all(offset), all(travel)};
    if (!sweep.form.level) return sample_of(search(line, all(times.from), all(times.to), exact));
    const double nearest = travel.isZero(0) ? 0 : offset.dot(travel) / travel.squaredNorm();
    return sample_of(line.at(all(std::clamp(nearest, times.from, times.to))));
}

/// Branch and bound over the times of an arc, on which the field may have several minima. Each
/// stretch that could hold a lower value than the best so far is divided among the lanes.
class GlobalSearch {
public:
    GlobalSearch(const Sweep& sweep, const Vec3& point, Span of_interest)
        : sweep_(sweep),
          point_(point),
          arc_(sweep, point),
          of_interest_(of_interest),
          best_(local_minimum(sweep, point, {0, 1})) {}

    FieldSample run() {
        if (best_.value >= of_interest_.from) examine(0, 1);
        return best_;
    }

private:
    /// A second minimum that is lower by less than this is not worth the search.
    static constexpr double slack = skin / 2;

    void examine(double from, double duration) {
        const double step = duration / packet_width;
        const double bend = departure_from_convexity(sweep_, step);
        Row lower;
        Row upper;
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Real start = all(from) + all(step) * lane_numbers(lane);
            Bounds bounds = search(arc_, start, start + all(step), {bend + slack / 2, 0});
            store(bounds.lower - all(bend), lower, lane);
            store(bounds.upper, upper, lane);
        }
        for (std::size_t lane = 0; lane < packet_width; ++lane) {
            const double start = from + step * static_cast<double>(lane);
            if (upper[lane] < best_.value - noise) improve({start, start + step});
            if (lower[lane] < std::min(of_interest_.to, best_.value - slack) && 4 * bend > slack) {
                examine(start, step);
            }
        }
    }

    void improve(Span times) {
        const FieldSample found = local_minimum(sweep_, point_, times);
        if (found.value < best_.value) best_ = found;
    }

    const Sweep& sweep_;
    const Vec3& point_;
    ArcTrajectory arc_;
    Span of_interest_;
    FieldSample best_;
};

FieldSample field_at(const Sweep& sweep, const Vec3& point, Span of_interest) {
    if (sweep.form.stray == 0 || sweep.form.level) return local_minimum(sweep, point, {0, 1});
    return GlobalSearch(sweep, point, of_interest).run();
}

/// The poses about `start.time` that bend by less than half the start's depth. Their union is star
/// shaped about the start, so a ray leaves it once and no sliver of material can be stepped over.
Span trusted_times(const Sweep& sweep, const FieldSample& start) {
    if (sweep.form.stray == 0) return {0, 1};
    const double duration =
        std::sqrt((skin - start.value) / 2 / departure_from_convexity(sweep, 1));
    return {std::max(start.time - duration / 2, 0.0), std::min(start.time + duration / 2, 1.0)};
}

double way_out(const Sweep& sweep, const Ray& ray, const FieldSample& start, double limit) {
    constexpr int most_steps = 100;
    const Span times = trusted_times(sweep, start);
    Span bracket{std::min(skin - start.value, limit), limit};
    const double climb = start.gradient.dot(ray.direction);
    double distance = climb > 0 ? std::min((skin - start.value) / climb, limit) : limit;
    for (int step = 0; step < most_steps; ++step) {
        const FieldSample here = local_minimum(sweep, ray.at(distance), times);
        const double excess = here.value - skin;
        if (std::abs(excess) < noise / 2 || (excess < 0 && distance == limit)) return distance;
        (excess < 0 ? bracket.from : bracket.to) = distance;
        if (bracket.to - bracket.from < noise / 2) break;
        const double newton = distance - excess / here.gradient.dot(ray.direction);
        const bool within = newton >= bracket.from && newton < bracket.to;
        const bool untried = bracket.to == limit && excess < 0 && step == 0;
        distance = within ? newton : untried ? limit : std::midpoint(bracket.from, bracket.to);
    }
    return bracket.from;
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(field_at);
HWY_EXPORT(way_out);

FieldSample field_at(const Sweep& sweep, const Vec3& point, Span of_interest) {
    return HWY_DYNAMIC_DISPATCH(field_at)(sweep, point, of_interest);
}

double way_out(const Sweep& sweep, const Ray& ray, const FieldSample& start, double limit) {
    return HWY_DYNAMIC_DISPATCH(way_out)(sweep, ray, start, limit);
}

}  // namespace millfield
#endif
