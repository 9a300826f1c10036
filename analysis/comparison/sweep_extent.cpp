#include "analysis/comparison/sweep_extent.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/comparison/sweep_poses.hpp"

namespace millfield {
namespace {

/// An interval of time is not halved below this fraction of its sweep.
constexpr double min_duration = 1e-6;

/// The extent of a curved sweep. A tangent plane that the tool carries with it is below the field
/// of every pose. Over an interval of time it is no lower than at one of the ends, less what the
/// acceleration allows. Intervals in which that loses too much are halved.
class CurvedSweepExtent {
public:
    CurvedSweepExtent(const Sweep& sweep, const FieldSample& at_centre,
                      const CandidateVolume& candidate, const Vec3& direction)
        : profile_(sweep.profile),
          poses_(sweep),
          nearest_{at_centre, poses_.at(at_centre.time)},
          candidate_(candidate),
          direction_(direction),
          acceleration_(poses_.acceleration(candidate.centre, candidate.radius)) {}

    [[nodiscard]] double extent_over_all() const {
        return extent_between({0, poses_.at(0)}, {1, poses_.at(1)});
    }

private:
    struct TimedPose {
        double time;
        Pose pose;
    };
    struct Tangent {
        FieldSample sample;
        Pose pose;
    };
    struct Estimate {
        double extent;
        bool is_tight;
    };

    [[nodiscard]] Estimate estimate_by(const Tangent& tangent, const TimedPose& from,
                                       const TimedPose& to) const {
        const auto& [sample, pose] = tangent;
        const double at_tip =
            sample.value + sample.gradient.dot(pose.tip - candidate_.centre) + boundary_margin;
        const auto plane_at = [&](const Pose& later) {
            const Vec3 normal = rotated_with_axis(sample.gradient, tangent.pose.axis, later.axis);
            return HalfSpace{normal, normal.dot(later.tip) - at_tip};
        };
        const std::array planes = {plane_at(pose), plane_at(from.pose), plane_at(to.pose)};
        const double duration = to.time - from.time;
        const double bend =
            acceleration_ * poses_.fraction_along(sample.gradient) * duration * duration / 8;
        Polytope::Values values;
        double loss = 0;
        std::ranges::transform(candidate_.shape.corners(), values.begin(), [&](const Vec3& corner) {
            const double lower = std::min(planes[1].at(corner), planes[2].at(corner)) - bend;
            loss = std::max(loss, planes[0].at(corner) - lower);
            return lower;
        });
        const double extent = candidate_.shape.extent_along(values, direction_);
        return {extent, extent == -INFINITY || loss <= (sample.value + boundary_margin) / 2};
    }

    [[nodiscard]] double extent_between(const TimedPose& from, const TimedPose& to) const {
        const Estimate first = estimate_by(nearest_, from, to);
        if (first.is_tight || to.time - from.time < min_duration) return first.extent;
        if (nearest_.sample.time < from.time || nearest_.sample.time > to.time) {
            const Pose& pose = nearest_.sample.time < from.time ? from.pose : to.pose;
            const Estimate own =
                estimate_by({field_at(profile_, pose, candidate_.centre), pose}, from, to);
            if (own.is_tight) return std::min(first.extent, own.extent);
        }
        const double time = std::midpoint(from.time, to.time);
        const TimedPose middle{time, poses_.at(time)};
        return std::min(first.extent,
                        std::max(extent_between(from, middle), extent_between(middle, to)));
    }

    const Profile& profile_;
    SweepPoses poses_;
    Tangent nearest_;
    const CandidateVolume& candidate_;
    const Vec3& direction_;
    double acceleration_;
};

}  // namespace

double extent_of_sweep(const Sweep& sweep, const FieldSample& at_centre,
                       const CandidateVolume& candidate, const Vec3& direction, double known) {
    if (sweep.type.is_curved())
        return CurvedSweepExtent(sweep, at_centre, candidate, direction).extent_over_all();
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return at_centre.value + at_centre.gradient.dot(corner - candidate.centre) +
               boundary_margin;
    });
    return candidate.shape.extent_along(values, direction, known);
}

}  // namespace millfield
