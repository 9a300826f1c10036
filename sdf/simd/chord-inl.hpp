// Bounds on a swept field from the sweep's chord. They are exact for a straight move, and for an
// arc they are widened by its stray, since no field changes faster than the tool moves.

#if defined(MILLFIELD_CHORD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_CHORD_INL
#undef MILLFIELD_CHORD_INL
#else
#define MILLFIELD_CHORD_INL
#endif

#include "sdf/simd/search-inl.hpp"
#include "sdf/simd/tilt-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// A sweep in each lane, or one sweep in all.
struct Chord {
    Point start;
    Point travel;
    Real inverse_length2;
    Real inverse_xy_length2;
    Real chord_error;
};

HWY_INLINE Chord chords_of(const Packet& packet, std::size_t lane) {
    return {load(packet.start, lane), load(packet.travel, lane), load(packet.inverse_length2, lane),
            load(packet.inverse_xy_length2, lane), load(packet.chord_error, lane)};
}

HWY_INLINE Chord one_chord_of(const Packet& packet, std::size_t lane) {
    return {one(packet.start, lane), one(packet.travel, lane), all(packet.inverse_length2[lane]),
            all(packet.inverse_xy_length2[lane]), all(packet.chord_error[lane])};
}

/// When the tool's axis passes nearest to a point, given from the start of the chord.
HWY_INLINE Real nearest_in_plan(const Chord& chord, const Point& offset) {
    return clamp(dot_xy(offset, chord.travel) * chord.inverse_xy_length2, all(0), all(1));
}

/// How far the plane of the pose at `time` must come down to be below all other poses too. It is
/// 0 at the nearest pose, but close to the axis rounding can turn a gradient by any angle.
HWY_INLINE Real residual(const Chord& chord, Real time, const Point& gradient) {
    const Real fall = dot(gradient, chord.travel);
    return hn::Max(fall, all(0)) - time * fall;
}

/// The nearest pose of a ball, and the way from its core to the point.
struct Approach {
    Real time;
    Point away;
};

/// A ball with its shank is everything within its radius of an upright half line, its core. The
/// nearest pose is the nearest in plan if the point is then beside the shank, and else the nearest
/// ball. `centred` is the point, lowered by the height of the ball's centre above its tip.
HWY_INLINE Approach approach_of(const Chord& chord, const Point& centred) {
    Point offset = centred - chord.start;
    const Real in_plan = nearest_in_plan(chord, offset);
    const Real in_space = clamp(dot(offset, chord.travel) * chord.inverse_length2, all(0), all(1));
    const Real time = pick(offset.z > in_plan * chord.travel.z, in_plan, in_space);
    Point away = offset - time * chord.travel;
    return {time, {away.x, away.y, hn::Min(away.z, all(0))}};
}

HWY_INLINE Point centred_for(const Profile& ball, const Point& point) {
    return {point.x, point.y, point.z - all(ball.bottom + ball.radius)};
}

HWY_INLINE Bounds ball_bounds(const Profile& profile, const Chord& chord, const Point& point,
                              const Approach& approach) {
    const auto& [time, away] = approach;
    const Real zero = all(0);
    const Real above_top = point.z - chord.start.z - all(profile.top);
    const Real distance2 = dot(away, away);
    const Real per_distance = inverse_root_or_less(distance2);
    const Real lower =
        (distance2 - residual(chord, time, away)) * per_distance - all(profile.radius);
    const Real upper =
        hn::Max(hn::Sqrt(distance2) - all(profile.radius), above_top - time * chord.travel.z);
    Bounds bounds{lower - chord.chord_error, upper + chord.chord_error, time, per_distance * away};
    const Real over_all = above_top - hn::Max(chord.travel.z, zero);
    const Mask topped = over_all > lower;
    if (any(topped)) {
        bounds.lower = pick(topped, over_all - chord.chord_error, bounds.lower);
        bounds.gradient = pick(topped, Point{zero, zero, all(1)}, bounds.gradient);
    }
    return bounds;
}

HWY_INLINE Bounds ball_bounds(const Profile& profile, const Chord& chord, const Point& point) {
    return ball_bounds(profile, chord, point, approach_of(chord, centred_for(profile, point)));
}

/// A level arc strays only sideways, so its floor stays exact.
HWY_INLINE Bounds level_bounds(const Profile& profile, const Chord& chord, const Point& point) {
    Point offset = point - chord.start;
    const Real time = nearest_in_plan(chord, offset);
    Point away = offset - time * chord.travel;
    const Real radius = hn::Sqrt(dot_xy(away, away));
    Section section = section_of(profile, radius, away.z);
    Point gradient = revolved(section, away, radius).gradient;
    return {section.value - residual(chord, time, gradient) - chord.chord_error * section.radial,
            any(chord.chord_error > all(0))
                ? section_of(profile, radius + chord.chord_error, away.z).value
                : section.value,
            time, gradient};
}

HWY_INLINE Bounds slanted_bounds(const Profile& profile, const Chord& chord, const Point& point,
                                 Accuracy accuracy) {
    StraightTrajectory trajectory{profile, point - chord.start, chord.travel};
    Bounds bounds = search(trajectory, all(0), all(1), accuracy);
    return {bounds.lower - chord.chord_error, bounds.upper + chord.chord_error, bounds.time,
            bounds.gradient};
}

/// The contract that every kind of sweep meets for the octree: a plane below its field everywhere,
/// and a value at each point that bounds, by interpolation, the field between such points.
HWY_INLINE Bounds bounds_of(Kernel kernel, const Profile& profile, const Chord& chord,
                            const Point& point, Accuracy accuracy) {
    switch (kernel) {
        case Kernel::ball: return ball_bounds(profile, chord, point);
        case Kernel::level: return level_bounds(profile, chord, point);
        case Kernel::slanted: break;
    }
    return slanted_bounds(profile, chord, point, accuracy);
}

HWY_INLINE Bounds bounds_of(const Packet& packet, const Chord& chord, const Point& point,
                            Accuracy accuracy) {
    return bounds_of(packet.kernel, *packet.profile, chord, point, accuracy);
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
