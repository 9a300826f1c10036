// The inverted trajectory of a short arc or helix.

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

/// The path is written about the middle of its chord, so that a huge radius costs no precision:
///     tip(u) = middle + along·sin(a·u) + bulge·(cos(a·u) - cos a) + rise·u,  u = 2·time - 1.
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
        along_ = (half - rise_) / hn::GetLane(sine(all(half_angle_)));
        bulge_ = along_.cross(axis);
        end_versine_ = hn::GetLane(versine(all(half_angle_)));
    }

    [[nodiscard]] HWY_INLINE Touch at(Real time) const {
        const Real u = all(2) * time - all(1);
        const Real sin = sine(all(half_angle_) * u);
        const Real vers = versine(all(half_angle_) * u);
        Point tip = sin * all(along_) + (all(end_versine_) - vers) * all(bulge_) + u * all(rise_);
        Point half_velocity =
            all(half_angle_) * ((all(1) - vers) * all(along_) - sin * all(bulge_)) + all(rise_);
        Sample sample = field_at_rest(profile_, all(offset_) - tip, all(tool_axis_));
        return {time, sample.value, all(-2) * dot(sample.gradient, half_velocity), sample.gradient};
    }

    /// When the tip of a level arc is nearest to the point, were the arc to go on for ever.
    [[nodiscard]] double nearest_time() const {
        const double outward = offset_.dot(bulge_) + (1 - end_versine_) * bulge_.squaredNorm();
        return 0.5 + std::atan2(offset_.dot(along_), outward) / (2 * half_angle_);
    }

private:
    /// The Taylor series, exact in doubles up to 12 degrees.
    static HWY_INLINE Real sine(Real angle) {
        const Real square = angle * angle;
        Real sum = all(-1.0 / 39916800);
        for (const double term : {1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1.0}) {
            sum = sum * square + all(term);
        }
        return sum * angle;
    }

    /// 1 - cos, without the cancellation.
    static HWY_INLINE Real versine(Real angle) {
        const Real half = sine(all(0.5) * angle);
        return all(2) * half * half;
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
