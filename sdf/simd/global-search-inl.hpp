// The lowest of the minima that a curved sweep's field may have in time.

#if defined(MILLFIELD_GLOBAL_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_GLOBAL_SEARCH_INL
#undef MILLFIELD_GLOBAL_SEARCH_INL
#else
#define MILLFIELD_GLOBAL_SEARCH_INL
#endif

#include <algorithm>
#include <cmath>

#include "sdf/simd/motion-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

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
          acceleration_(motion.sweep.type.level
                            ? 0
                            : motion.acceleration_at((point - motion.sweep.start).norm())) {}

    /// The most that the field can be below a local minimum, or below its tangents.
    [[nodiscard]] double max_sag() const { return acceleration_ / 2; }

    /// Improves on a local minimum.
    FieldSample from(const FieldSample& local) {
        best_ = local;
        if (best_.value >= of_interest_.from && max_sag() > slack_ &&
            best_.value - max_sag() < of_interest_.to && !motion_.is_lowest(local, point_) &&
            !rises_away()) {
            examine(0, motion_.sweep.until);
        }
        return best_;
    }

private:
    /// Tries to prove that the local minimum is the global one, as it nearly always is. Beyond any
    /// time, the field stays above a parabola through its tangent there. So this steps away from
    /// the minimum, back in the first lane and forward in the others, each time as far as that
    /// parabola stays high enough.
    [[nodiscard]] bool rises_away() {
        constexpr int max_steps = 6;
        if constexpr (lanes < 2) return false;
        const double level = std::min(of_interest_.to, best_.value - slack_);
        const double middle = best_.time;
        const Mask goes_back = lane_numbers(0) == splat(0);
        const Real sign = select(goes_back, splat(-1), splat(1));
        const Real room = select(goes_back, splat(middle), splat(motion_.sweep.until - middle));
        // Between the first two samples, the field sags by an eighth of what it may.
        Real away = splat(std::sqrt((best_.value - level) / acceleration_) / 4);
        auto trajectory = motion_.trajectory_of(point_);
        for (int step = 0; step == 0 || any(away < room); ++step) {
            PoseSample pose = trajectory.at(splat(middle) + sign * hn::Min(away, room));
            const Real margin = pose.value - splat(level);
            if (step == max_steps || any(margin < splat(0))) return false;
            if (step == 0 && !stays_above(pose, level + (best_.value - level) / 8)) return false;
            const Real rise = sign * pose.slope;
            away = away + (rise + hn::Sqrt(rise * rise + splat(2 * acceleration_) * margin)) *
                              splat(1 / acceleration_);
        }
        return true;
    }

    /// Whether the field's tangents stay above `level` between the times of the first two lanes.
    [[nodiscard]] bool stays_above(const PoseSample& ends, double level) {
        Row time;
        Row value;
        Row slope;
        store(ends.time, time, 0);
        store(ends.value, value, 0);
        store(ends.slope, slope, 0);
        if (slope[0] >= 0 || slope[1] <= 0) return std::min(value[0], value[1]) >= level;
        const double late_at_early = value[1] - slope[1] * (time[1] - time[0]);
        const double weight = slope[1] / (slope[1] - slope[0]);
        if (std::lerp(late_at_early, value[0], weight) >= level) return true;
        improve({time[0], time[1]});
        return best_.value >= level;
    }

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
    double acceleration_;
    FieldSample best_;
};

template <class Motion>
FieldSample global_minimum(const Motion& motion, const Vec3& point, Span of_interest,
                           double slack) {
    if (of_interest.from == any_pose.from)
        return sample_of(local_bounds(motion, point, {0, motion.sweep.until}, {slack}));
    FieldSample local = local_minimum(motion, point, {0, motion.sweep.until});
    if (motion.sweep.type.level || local.value < of_interest.from) return local;
    // A generous slack must not put a point that is on the surface outside it.
    return GlobalSearch(motion, point, of_interest,
                        local.value > of_interest.to ? exact_slack : slack)
        .from(local);
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
