// The search along an inverted trajectory. Seen from the tool, a point of the part travels along
// a path, and the swept field at that point is the least value of the tool's own field on the way.

#if defined(MILLFIELD_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_SEARCH_INL
#undef MILLFIELD_SEARCH_INL
#else
#define MILLFIELD_SEARCH_INL
#endif

#include "sdf/simd/profile-inl.hpp"
#include "sdf/tolerance.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// The tool's field at the point, at one time of the move.
struct Touch {
    Real time;
    Real value;
    Real slope;  ///< of the value against time
    Point gradient;
};

HWY_INLINE Touch pick(Mask mask, const Touch& yes, const Touch& no) {
    return {pick(mask, yes.time, no.time), pick(mask, yes.value, no.value),
            pick(mask, yes.slope, no.slope), pick(mask, yes.gradient, no.gradient)};
}

/// A point seen from a tool on a straight move. Time runs from 0 to 1.
struct StraightTrajectory {
    const Profile& profile;
    Point offset;  ///< from the move's start to the point
    Point travel;

    [[nodiscard]] HWY_INLINE Touch at(Real time) const {
        Sample sample = field_at_rest(profile, offset - time * travel);
        return {time, sample.value, hn::Neg(dot(sample.gradient, travel)), sample.gradient};
    }
};

/// What is known of a swept field f about a point p.
struct Bounds {
    /// With `gradient`, a plane that is nowhere above f: f(q) >= lower + gradient·(q - p).
    Real lower;
    /// The value at p of the pose at `time`, so f(p) <= upper.
    Real upper;
    Real time;
    Point gradient;
};

/// A search may stop once its bounds are within `absolute`, or within the share `relative` of
/// their distance from the surface.
struct Accuracy {
    double absolute = 0;
    double relative = 0;
};

/// Blends the planes of a falling and a rising touch so that time drops out of them. This gives a
/// true subgradient even where the minimum is a kink, as between wall and floor on a ramp.
HWY_INLINE Bounds blend(const Touch& early, const Touch& late) {
    const Real share = late.slope * inverse_or_zero(late.slope - early.slope);
    const Real late_at_early = late.value - late.slope * (late.time - early.time);
    const Mask first = early.value < late.value;
    return {late_at_early + share * (early.value - late_at_early),
            pick(first, early.value, late.value), pick(first, early.time, late.time),
            late.gradient + share * (early.gradient - late.gradient)};
}

/// Two touches with a minimum between them, narrowed by Newton steps on the slope where the field
/// is smooth, and at the crossing of the two tangents where it is not.
class Bracket {
public:
    HWY_INLINE Bracket(const Touch& early, const Touch& late) : early_(early), late_(late) {
        const Mask rises = early.slope >= all(0);
        const Mask falls = late.slope <= all(0);
        const Mask at_start = hn::AndNot(hn::And(falls, late.value < early.value), rises);
        early_ = pick(hn::AndNot(at_start, falls), late, early);
        late_ = pick(at_start, early, late);
        last_time_ = {early_.time, late_.time};
        last_slope_ = {early_.slope, late_.slope};
    }

    [[nodiscard]] HWY_INLINE Bounds bounds() const { return blend(early_, late_); }

    [[nodiscard]] HWY_INLINE Real next_time(Mask may_trust_newton) const {
        const Real width = late_.time - early_.time;
        const Real crossing = (early_.value - late_.value + late_.slope * width) *
                              inverse_or_zero(late_.slope - early_.slope);
        const Real newton = last_time_.newer - last_slope_.newer *
                                                   (last_time_.newer - last_time_.older) /
                                                   (last_slope_.newer - last_slope_.older);
        // The tangents of a parabola cross in the middle, and those of a kink cross at the kink.
        const Mask smooth = hn::Abs(crossing - all(0.5) * width) < all(0.15) * width;
        const Mask within = hn::And(newton > early_.time, newton < late_.time);
        return pick(hn::And(may_trust_newton, hn::And(smooth, within)), newton,
                    early_.time + clamp(crossing, all(0), width));
    }

    HWY_INLINE void narrow(Mask active, const Touch& touch) {
        const Mask falling = touch.slope < all(0);
        early_ = pick(hn::And(active, falling), touch, early_);
        late_ = pick(hn::AndNot(falling, active), touch, late_);
        last_time_ = {last_time_.newer, touch.time};
        last_slope_ = {last_slope_.newer, touch.slope};
    }

private:
    struct Pair {
        Real older;
        Real newer;
    };

    Touch early_;
    Touch late_;
    Pair last_time_{};
    Pair last_slope_{};
};

/// The bounds hold however early the search stops. On a curved trajectory `lower` is still to be
/// lowered by the departure from convexity between `from` and `to`.
template <class Trajectory>
HWY_INLINE Bounds search(const Trajectory& trajectory, Real from, Real to, Accuracy accuracy) {
    // Every second step at least quarters the gap, which brings 100 m down to below `noise`.
    constexpr int most_steps = 60;
    Bracket bracket(trajectory.at(from), trajectory.at(to));
    Real last_gap = all(far);
    for (int step = 0;; ++step) {
        Bounds bounds = bracket.bounds();
        const Real gap = bounds.upper - bounds.lower;
        const Mask active =
            gap > hn::Max(all(accuracy.absolute),
                          all(accuracy.relative) * hn::Abs(bounds.upper - all(skin)));
        if (!any(active) || step == most_steps) return bounds;
        bracket.narrow(active, trajectory.at(bracket.next_time(all(3) * gap < last_gap)));
        last_gap = gap;
    }
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
