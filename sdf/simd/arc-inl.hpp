// The inverted trajectory of a short arc or helix, for the search in search-inl.hpp.

#if defined(MILLFIELD_ARC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_ARC_INL
#undef MILLFIELD_ARC_INL
#else
#define MILLFIELD_ARC_INL
#endif

#include <cmath>

#include "sdf/simd/search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// The trajectory of a point, in the frame of a tool on an arc of the half angle a. The tip's path
/// is written about the middle of its chord, so that a huge radius costs no precision:
///
///   tip(u) = middle + along·sin(a·u) + bulge·(cos(a·u) - cos a) + rise·u,  u = 2·time - 1
class ArcTrajectory {
public:
    ArcTrajectory(const Sweep& sweep, const Vec3& point)
        : profile_(sweep.profile),
          half_angle_(std::abs(sweep.type.half_angle_rad)),
          tool_axis_(sweep.end_axis()) {
        const Vec3 half = (sweep.end - sweep.start) / 2;
        const Vec3 axis = std::copysign(1.0, sweep.type.half_angle_rad) * sweep.type.normal;
        offset_ = point - sweep.start - half;
        rise_ = axis * axis.dot(half);
        along_ = (half - rise_) / hn::GetLane(sine(splat(half_angle_)));
        bulge_ = along_.cross(axis);
        end_versine_ = hn::GetLane(versine(splat(half_angle_)));
    }

    [[nodiscard]] HWY_INLINE LanePose pose_at(Real time) const {
        const Real u = splat(2) * time - splat(1);
        const Real sin = sine(splat(half_angle_) * u);
        const Real vers = versine(splat(half_angle_) * u);
        Point tip =
            sin * splat(along_) + (splat(end_versine_) - vers) * splat(bulge_) + u * splat(rise_);
        Point half_velocity =
            splat(half_angle_) * ((splat(1) - vers) * splat(along_) - sin * splat(bulge_)) +
            splat(rise_);
        return {splat(offset_) - tip, splat(tool_axis_), splat(2) * half_velocity,
                splat(Vec3(Vec3::Zero()))};
    }

    [[nodiscard]] HWY_INLINE PoseSample at(Real time) const {
        LanePose pose = pose_at(time);
        LaneSample sample = field_at_rest(profile_, pose.offset, pose.axis);
        return {time, sample.value, hn::Neg(dot(sample.gradient, pose.tip_rate)), sample.gradient};
    }

    /// The time at which the tip of a level arc is nearest to the point. It may lie outside 0 to 1.
    [[nodiscard]] double nearest_time() const {
        const double outward = offset_.dot(bulge_) + (1 - end_versine_) * bulge_.squaredNorm();
        return 0.5 + std::atan2(offset_.dot(along_), outward) / (2 * half_angle_);
    }

    /// Whether the point is beyond the path's tangent, seen from the centre, at all times.
    [[nodiscard]] bool is_outside_bend() const {
        const double cos = 1 - end_versine_;
        const double sin = std::sqrt(end_versine_ * (1 + cos));
        const double outward = offset_.dot(bulge_) + cos * bulge_.squaredNorm();
        return cos * outward - sin * std::abs(offset_.dot(along_)) >= bulge_.squaredNorm();
    }

private:
    /// The sine by its Taylor series, which is exact in doubles up to 12 degrees.
    static HWY_INLINE Real sine(Real angle) {
        const Real square = angle * angle;
        Real sum = splat(-1.0 / 39916800);
        for (const double term : {1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1.0}) {
            sum = sum * square + splat(term);
        }
        return sum * angle;
    }

    /// 1 - cos(angle), in a form that does not cancel for small angles.
    static HWY_INLINE Real versine(Real angle) {
        const Real half = sine(splat(0.5) * angle);
        return splat(2) * half * half;
    }

    const Profile& profile_;
    double half_angle_;
    Vec3 tool_axis_;
    double end_versine_;
    Vec3 offset_;
    Vec3 along_;
    Vec3 bulge_;
    Vec3 rise_;
};

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
