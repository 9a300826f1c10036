#include "analysis/comparison/sweep_extent.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/comparison/sweep_poses.hpp"

namespace millfield {
namespace {

/// A tangent plane that the tool carries with it is below the field of every pose. Over a stretch
/// of time it is no lower than at one of the ends, less what the acceleration allows. Stretches in
/// which that loses too much are halved.
class CurvedReach {
public:
    CurvedReach(const Sweep& sweep, const FieldSample& at_probe, const Candidate& candidate,
                const Vec3& direction)
        : profile_(sweep.profile),
          poses_(sweep),
          nearest_{at_probe, poses_.at(at_probe.time)},
          candidate_(candidate),
          direction_(direction),
          acceleration_(poses_.acceleration(candidate.probe, candidate.radius)) {}

    [[nodiscard]] double over_all() const { return over({0, poses_.at(0)}, {1, poses_.at(1)}); }

private:
    struct Moment {
        double time;
        Pose pose;
    };
    struct Tangent {
        FieldSample sample;
        Pose pose;
    };
    struct Estimate {
        double reach;
        bool is_tight;
    };

    [[nodiscard]] Estimate by(const Tangent& tangent, const Moment& from, const Moment& to) const {
        const auto& [sample, pose] = tangent;
        const double at_tip =
            sample.value + sample.gradient.dot(pose.tip - candidate_.probe) + film;
        const auto plane_at = [&](const Pose& later) {
            const Vec3 normal = rotated_with_axis(sample.gradient, tangent.pose.axis, later.axis);
            return HalfSpace{normal, normal.dot(later.tip) - at_tip};
        };
        const std::array planes = {plane_at(pose), plane_at(from.pose), plane_at(to.pose)};
        const double duration = to.time - from.time;
        const double bend =
            acceleration_ * poses_.share_along(sample.gradient) * duration * duration / 8;
        Polytope::Values values;
        double loss = 0;
        std::ranges::transform(candidate_.shape.corners(), values.begin(), [&](const Vec3& corner) {
            const double lower = std::min(planes[1].at(corner), planes[2].at(corner)) - bend;
            loss = std::max(loss, planes[0].at(corner) - lower);
            return lower;
        });
        const double reach = candidate_.shape.reach_of(values, direction_);
        return {reach, reach == -INFINITY || loss <= (sample.value + film) / 2};
    }

    [[nodiscard]] double over(const Moment& from, const Moment& to) const {
        const Estimate first = by(nearest_, from, to);
        if (first.is_tight || to.time - from.time < 1e-6) return first.reach;
        if (nearest_.sample.time < from.time || nearest_.sample.time > to.time) {
            const Pose& pose = nearest_.sample.time < from.time ? from.pose : to.pose;
            const Estimate own = by({field_at(profile_, pose, candidate_.probe), pose}, from, to);
            if (own.is_tight) return std::min(first.reach, own.reach);
        }
        const double time = std::midpoint(from.time, to.time);
        const Moment middle{time, poses_.at(time)};
        return std::min(first.reach, std::max(over(from, middle), over(middle, to)));
    }

    const Profile& profile_;
    SweepPoses poses_;
    Tangent nearest_;
    const Candidate& candidate_;
    const Vec3& direction_;
    double acceleration_;
};

}  // namespace

double reach_of_sweep(const Sweep& sweep, const FieldSample& at_probe, const Candidate& candidate,
                      const Vec3& direction, double known) {
    if (sweep.type.is_curved())
        return CurvedReach(sweep, at_probe, candidate, direction).over_all();
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return at_probe.value + at_probe.gradient.dot(corner - candidate.probe) + film;
    });
    return candidate.shape.reach_of(values, direction, known);
}

}  // namespace millfield
