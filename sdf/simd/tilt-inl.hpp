// A tilted sweep, as an upright one in a frame of its own. If its axis turns, the frame is that of
// the middle pose, and the chord is the path of the point of the tool that passes through the
// bundle's origin. Near there the tool all but slides, and what it does besides goes into the
// stray.

#if defined(MILLFIELD_TILT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_TILT_INL
#undef MILLFIELD_TILT_INL
#else
#define MILLFIELD_TILT_INL
#endif

#include "sdf/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// A tool's three directions, of which z is its axis.
struct Basis {
    Point x;
    Point y;
    Point z;

    [[nodiscard]] HWY_INLINE Point into(const Point& vector) const {
        return {dot(x, vector), dot(y, vector), dot(z, vector)};
    }
    [[nodiscard]] HWY_INLINE Point out_of(const Point& vector) const {
        return vector.x * x + vector.y * y + vector.z * z;
    }
};

/// After Duff et al., "Building an orthonormal basis, revisited" (2017).
HWY_INLINE Basis basis_about(const Point& axis) {
    const Real sign = hn::CopySign(all(1), axis.z);
    const Real scale = all(-1) / (sign + axis.z);
    const Real mixed = axis.x * axis.y * scale;
    return {{all(1) + sign * axis.x * axis.x * scale, sign * mixed, hn::Neg(sign * axis.x)},
            {mixed, sign + axis.y * axis.y * scale, hn::Neg(axis.y)},
            axis};
}

HWY_INLINE Basis bases_of(const Packet& packet, std::size_t lane) {
    return {load(packet.basis[0], lane), load(packet.basis[1], lane), load(packet.basis[2], lane)};
}

HWY_INLINE Basis one_basis_of(const Packet& packet, std::size_t lane) {
    return {one(packet.basis[0], lane), one(packet.basis[1], lane), one(packet.basis[2], lane)};
}

HWY_INLINE Real length(const Point& vector) {
    return hn::Sqrt(dot(vector, vector));
}

/// A sweep's tip and axis, from the bundle's origin. `stray` is the tip's, and `wobble` the axis's.
struct Sway {
    Point start;
    Point travel;
    Point start_axis;
    Point turn;
    Real chord_error;
    Real wobble;
};

/// Rewrites `sway` as a slide in the frame that it returns. `reach` is the radius about the origin
/// within which the stray holds.
HWY_INLINE Basis straighten(const Profile& profile, double reach, Sway& sway) {
    const Real half = all(0.5);
    Point middle_axis = sway.start_axis + half * sway.turn;
    Basis basis = basis_about((all(1) / length(middle_axis)) * middle_axis);
    Point start = basis.into(sway.start);
    Point travel = basis.into(sway.travel);
    Point tilt = half * basis.into(sway.turn);
    // The tenth covers the terms of higher order, for turns of up to eight degrees.
    const Real angle = all(1.1) * length(tilt);

    Point pivot = all(-1) * (start + half * travel);
    const Real near = all(reach) + half * length(travel);
    Real arm = length(pivot) + near;
    const Real slop = near + angle * arm;
    Real lever = slop;
    if (profile.is_ball()) {
        // A ball's field depends only on its axis, and below its equator only on its centre.
        const Real centre = all(profile.corner_height);
        const Mask on_axis = pivot.z + slop < all(profile.top - profile.radius);
        const Real height = hn::Max(pivot.z, centre);
        lever = pick(on_axis, clamp(pivot.z - centre + slop, all(0), slop), lever);
        arm = pick(on_axis, height + lever, arm);
        pivot = pick(on_axis, Point{all(0), all(0), height}, pivot);
    }
    Point shift{tilt.x * pivot.z, tilt.y * pivot.z, hn::Neg(dot_xy(tilt, pivot))};
    sway.start = start - shift;
    sway.travel = travel + all(2) * shift;
    sway.chord_error =
        sway.chord_error + angle * lever + (half * angle * angle + sway.wobble) * arm;
    return basis;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
