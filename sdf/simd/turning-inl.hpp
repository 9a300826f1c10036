// The inverted trajectory of a tool that is not upright.

#if defined(MILLFIELD_TURNING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_TURNING_INL
#undef MILLFIELD_TURNING_INL
#else
#define MILLFIELD_TURNING_INL
#endif

#include "sdf/pose_series.hpp"
#include "sdf/simd/search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

class TurningTrajectory {
public:
    TurningTrajectory(const Profile& profile, const PoseSeries& series, const Vec3& point)
        : profile_(profile), series_(series), point_(point) {}

    [[nodiscard]] HWY_INLINE Touch at(Real time) const {
        const Real u = all(2) * time - all(1);
        Motion tip = series_.straight ? line(u) : curve(series_.tip, u);
        Motion axis = curve(series_.axis, u);
        Point offset = all(point_) - tip.value;
        Sample sample = field_at_rest(profile_, offset, axis.value);
        // Seen from the point, the tool slides with its tip and turns about it.
        const Real turning = dot(offset, axis.rate) * dot(sample.gradient, axis.value) -
                             dot(offset, axis.value) * dot(sample.gradient, axis.rate);
        return {time, sample.value, all(2) * (turning - dot(sample.gradient, tip.rate)),
                sample.gradient};
    }

private:
    struct Motion {
        Point value;
        Point rate;
    };

    [[nodiscard]] HWY_INLINE Motion line(Real u) const {
        return {all(series_.tip[0]) + u * all(series_.tip[1]), all(series_.tip[1])};
    }

    static HWY_INLINE Motion curve(const PoseSeries::Terms& terms, Real u) {
        Motion motion{all(terms.back()), all(Vec3(Vec3::Zero()))};
        HWY_UNROLL(8)
        for (std::size_t i = terms.size() - 1; i > 0; --i) {
            motion.rate = motion.value + u * motion.rate;
            motion.value = all(terms[i - 1]) + u * motion.value;
        }
        return motion;
    }

    const Profile& profile_;
    const PoseSeries& series_;
    Vec3 point_;
};

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
