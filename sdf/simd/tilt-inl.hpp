// Bounds for a tilted sweep, by treating it as an upright one in a frame of its own. If the axis
// turns, the frame is that of the middle pose, and the chord is the path of the point of the tool
// that passes through the bundle's origin. Near that point the tool very nearly translates, and the
// rest of its motion is added to the chord error.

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

/// The axes of a tool's frame, of which z is the tool's axis.
struct Basis {
    Point x;
    Point y;
    Point z;

    /// From the part's frame to the tool's.
    [[nodiscard]] HWY_INLINE Point into(const Point& vector) const {
        return {dot(x, vector), dot(y, vector), dot(z, vector)};
    }
    /// From the tool's frame to the part's.
    [[nodiscard]] HWY_INLINE Point out_of(const Point& vector) const {
        return vector.x * x + vector.y * y + vector.z * z;
    }
};

/// A basis whose z is a given unit axis, after Duff et al., "Building an orthonormal basis,
/// revisited" (2017).
HWY_INLINE Basis basis_about(const Point& axis) {
    const Real sign = hn::CopySign(splat(1), axis.z);
    const Real scale = splat(-1) / (sign + axis.z);
    const Real mixed = axis.x * axis.y * scale;
    return {{splat(1) + sign * axis.x * axis.x * scale, sign * mixed, hn::Neg(sign * axis.x)},
            {mixed, sign + axis.y * axis.y * scale, hn::Neg(axis.y)},
            axis};
}

HWY_INLINE Basis bases_of(const Packet& packet, std::size_t lane) {
    return {load(packet.basis[0], lane), load(packet.basis[1], lane), load(packet.basis[2], lane)};
}

HWY_INLINE Basis one_basis_of(const Packet& packet, std::size_t lane) {
    return {splat_lane(packet.basis[0], lane), splat_lane(packet.basis[1], lane),
            splat_lane(packet.basis[2], lane)};
}

HWY_INLINE Real length(const Point& vector) {
    return hn::Sqrt(dot(vector, vector));
}

/// The chords of a sweep's tip and of its axis, and how far the true motion gets from each. `start`
/// is measured from the bundle's origin, and `turn` is the change in the axis.
struct TiltedChord {
    Point start;
    Point travel;
    Point start_axis;
    Point turn;
    Real chord_error;
    Real axis_error_rad;
};

/// Rewrites the start, travel and chord error of `chord` as those of a translation, in the frame
/// that it returns. The chord error holds within `box_radius` of the bundle's origin.
HWY_INLINE Basis as_translation(const Profile& profile, double box_radius, TiltedChord& chord) {
    const Real half = splat(0.5);
    Point middle_axis = chord.start_axis + half * chord.turn;
    Basis basis = basis_about((splat(1) / length(middle_axis)) * middle_axis);
    Point start = basis.into(chord.start);
    Point travel = basis.into(chord.travel);
    Point tilt = half * basis.into(chord.turn);
    // This factor allows for the terms of higher order, in turns of up to eight degrees.
    constexpr double higher_order_factor = 1.1;
    const Real angle = splat(higher_order_factor) * length(tilt);

    // The pivot is the point of the tool that is at the origin in the middle pose. The error of the
    // first order in the angle grows with the lever from the pivot, and that of the second with the
    // arm from the tip.
    Point pivot = splat(-1) * (start + half * travel);
    const Real near = splat(box_radius) + half * length(travel);
    Real arm = length(pivot) + near;
    const Real spread = near + angle * arm;
    Real lever = spread;
    if (profile.is_ball()) {
        // A ball's field depends only on its axis, and below its equator only on its centre.
        const Real centre = splat(profile.corner_height);
        const Mask on_axis = pivot.z + spread < splat(profile.top - profile.radius);
        const Real height = hn::Max(pivot.z, centre);
        lever = select(on_axis, clamp(pivot.z - centre + spread, splat(0), spread), lever);
        arm = select(on_axis, height + lever, arm);
        pivot = select(on_axis, Point{splat(0), splat(0), height}, pivot);
    }
    Point shift{tilt.x * pivot.z, tilt.y * pivot.z, hn::Neg(dot_xy(tilt, pivot))};
    chord.start = start - shift;
    chord.travel = travel + splat(2) * shift;
    chord.chord_error =
        chord.chord_error + angle * lever + (half * angle * angle + chord.axis_error_rad) * arm;
    return basis;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
