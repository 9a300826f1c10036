#pragma once

// Where a ray leaves a sweep. That is the farthest of its exits from the single poses
// (pose_exit.hpp), so like the field itself it is a search in one variable: time. For a straight
// move the exit distance is a concave function of time.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "sdf/field.hpp"
#include "sdf/pose_exit.hpp"

namespace millfield {

/// A pose as seen from one fixed point, with its rates of change by time.
struct MovingPose {
    Vec3 offset;  ///< from the tip to the point
    Vec3 axis;
    Vec3 tip_rate;
    Vec3 axis_rate;
};

/// `PoseAt` gives the MovingPose at a time, as seen from the ray's origin.
template <class PoseAt>
class ExitSearch {
public:
    /// The search may stop at any exit beyond `limit`, or once no pose can hold the exit point by
    /// more than `accuracy`.
    ExitSearch(const Profile& piece, const PoseAt& pose_at, const Vec3& direction, double limit,
               double accuracy)
        : piece_(piece),
          pose_at_(pose_at),
          direction_(direction),
          limit_(limit),
          accuracy_(accuracy) {}

    /// The farthest exit from the poses within `times`. `start` is the field of a pose that holds
    /// the origin. There is no result if rounding says otherwise. The pose at `likely_time` is
    /// tried first.
    [[nodiscard]] std::optional<SweepExit> run(const FieldSample& start, Span times,
                                               double likely_time) const {
        const double climb = start.gradient.dot(direction_);
        const double guess = climb > 0 ? -start.value / climb : 0;
        Sample first = at(std::clamp(likely_time, times.from, times.to), guess);
        if (first.time != start.time && (first.misses() || first.distance < 0))
            first = at(start.time, guess);
        if (first.misses()) return std::nullopt;
        const double end = first.slope < 0 ? times.to : times.from;
        const bool ends_sweep = end == 0 || end == 1;
        if (first.distance >= limit_) return exit_at(first, false);
        if (std::abs(first.slope * (end - first.time)) < accuracy_)
            return exit_at(first, ends_sweep || std::abs(first.slope) < accuracy_);
        const Sample last = at(end, first.distance);
        if (last.slope * first.slope < 0)
            return first.time < end ? narrow(first, last) : narrow(last, first);
        const bool is_farther = !last.misses() && last.distance > first.distance - rounding_noise;
        return is_farther ? exit_at(last, ends_sweep) : exit_at(first, false);
    }

private:
    /// A tangent plane of one pose, at a point of the ray. It is the ray's exit, unless the ray
    /// misses the pose.
    struct Sample {
        double time;
        double distance;
        /// How far the point is outside the pose.
        double excess;
        Vec3 normal;
        /// How fast that rises with time, and along the ray.
        double slope;
        double climb;

        [[nodiscard]] bool misses() const { return excess > 0; }
        /// The plane's estimate of the excess at another distance and time.
        [[nodiscard]] double excess_at(double other_distance, double other_time) const {
            return excess + climb * (other_distance - distance) + slope * (other_time - time);
        }
    };

    /// Halving a span of time this often leaves less than its rounding.
    static constexpr int max_steps = 60;
    /// The exit distance counts as smooth if the tangents cross within this fraction of the
    /// bracket's width from its middle.
    static constexpr double max_smooth_offset = 0.2;

    /// `guess` is a distance near the exit. If the ray misses the pose, the sample is taken there.
    [[nodiscard]] Sample at(double time, double guess) const {
        const MovingPose pose = pose_at_(time);
        const std::optional<PoseExit> exit =
            exit_at_rest(piece_, pose.axis, {pose.offset, direction_}, guess);
        const double distance = exit ? exit->distance : guess;
        const Vec3 offset = pose.offset + distance * direction_;
        const FieldSample field = exit ? FieldSample{skin, exit->normal}
                                       : field_at(piece_, {Vec3::Zero(), pose.axis}, offset);
        const Vec3& normal = field.gradient;
        const double turning = offset.dot(pose.axis_rate) * normal.dot(pose.axis) -
                               offset.dot(pose.axis) * normal.dot(pose.axis_rate);
        // Overstating a miss a little brings the next step to a pose that the ray meets.
        const double excess = exit ? 0 : std::max(field.value - skin, 0.0) + accuracy_;
        return {time,
                distance,
                excess,
                normal,
                turning - normal.dot(pose.tip_rate),
                normal.dot(direction_)};
    }

    [[nodiscard]] SweepExit exit_at(const Sample& sample, bool is_farthest) const {
        return {sample.distance,
                {skin, sample.normal, sample.time},
                is_farthest && sample.distance < limit_};
    }

    static const Sample& farther_of(const Sample& a, const Sample& b) {
        return b.misses() || (!a.misses() && a.distance > b.distance) ? a : b;
    }

    /// Narrows a bracket about the farthest exit: by secant steps on the slope where one face makes
    /// the surface, and at the crossing of the tangent planes where an edge does.
    [[nodiscard]] SweepExit narrow(Sample early, Sample late) const {
        Sample best = farther_of(early, late);
        Sample older = early;
        Sample newer = late;
        double last_gap = INFINITY;
        for (int step = 0; step < max_steps && best.distance < limit_; ++step) {
            // Blending the two planes so that time drops out gives one that bounds the sweep.
            const double weight = late.slope / (late.slope - early.slope);
            const Vec3 normal = late.normal + weight * (early.normal - late.normal);
            const double gap = -weight * early.excess_at(best.distance, best.time) -
                               (1 - weight) * late.excess_at(best.distance, best.time);
            if (gap < accuracy_) return {best.distance, {skin, normal, best.time}, true};
            const double farthest = best.distance + gap / normal.dot(direction_);
            const double crossing =
                early.time - early.excess_at(farthest, early.time) / early.slope;
            const double secant =
                newer.time - newer.slope * (newer.time - older.time) / (newer.slope - older.slope);
            const auto is_within = [&](double time) {
                return time > early.time && time < late.time;
            };
            double time = std::midpoint(early.time, late.time);
            const bool is_smooth =
                !older.misses() && !newer.misses() && is_within(secant) &&
                std::abs(crossing - time) < max_smooth_offset * (late.time - early.time);
            if (2 * gap < std::exchange(last_gap, gap) && is_within(crossing))
                time = is_smooth ? secant : crossing;
            older = std::exchange(newer, at(time, best.distance));
            (newer.slope < 0 ? early : late) = newer;
            best = farther_of(best, newer);
        }
        return exit_at(best, false);
    }

    const Profile& piece_;
    const PoseAt& pose_at_;
    const Vec3& direction_;
    double limit_;
    double accuracy_;
};

}  // namespace millfield
