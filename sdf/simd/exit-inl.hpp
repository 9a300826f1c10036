// Closed forms for where a ray that starts inside a sweep leaves it. For an arc they give a point
// that is still inside, short of the surface by about its stray, and in floats by their blur too.
// 0 means no answer.

#if defined(MILLFIELD_EXIT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_EXIT_INL
#undef MILLFIELD_EXIT_INL
#else
#define MILLFIELD_EXIT_INL
#endif

#include "sdf/simd/chord-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// The larger root of |offset + s·direction| = radius, or `far` for a direction of no length.
HWY_INLINE Real leave_sphere(const Point& offset, const Point& direction, Real per_direction2,
                             Real radius, Mask& met) {
    const Real middle = hn::Neg(dot(offset, direction)) * per_direction2;
    Point nearest = offset + middle * direction;
    const Real room = radius * radius - dot(nearest, nearest);
    met = room >= all(0);
    const Real root = middle + hn::Sqrt(hn::Max(room, all(0)) * per_direction2);
    return pick(per_direction2 > all(0), root, all(far));
}

struct CapsuleExit {
    Real distance;  ///< 0 if the line misses
    Real time;
};

/// The exit is a concave function of the pose's time. So find the time for an endless move, from
/// the cylinder about it, and clamp that to the move.
HWY_INLINE CapsuleExit leave_capsule(const Point& offset, const Point& direction,
                                     const Point& travel, Real per_travel2, Real radius) {
    const Real lead = dot(offset, travel) * per_travel2;
    const Real pace = dot(direction, travel) * per_travel2;
    Point across = direction - pace * travel;
    Mask met;
    const Real on_cylinder = leave_sphere(offset - lead * travel, across,
                                          inverse_or_zero(dot(across, across)), radius, met);
    const Real time = clamp(lead + pace * on_cylinder, all(0), all(1));
    const Real distance = leave_sphere(offset - time * travel, direction,
                                       inverse_or_zero(dot(direction, direction)), radius, met);
    return {hn::IfThenElseZero(met, distance), time};
}

/// From the upright prism over the sweep's outline.
HWY_INLINE CapsuleExit leave_outline(const Chord& chord, const Point& offset,
                                     const Point& direction, Real radius) {
    return leave_capsule(flattened(offset), flattened(direction), flattened(chord.travel),
                         chord.inverse_xy_length2, radius);
}

/// A ray in each sweep's own frame.
struct Rays {
    Point origin;
    Point direction;
    Real float_error;
};

/// The distance to the plane `ahead` above or below, which the ray goes towards unless it is level.
HWY_INLINE Real to_height(Real ahead, Real climb) {
    return hn::Abs(ahead) * inverse_or_zero(hn::Abs(climb)) +
           hn::IfThenZeroElse(hn::Abs(climb) > all(1 / far), all(far));
}

HWY_INLINE Real leave_ball(const Profile& profile, const Chord& chord, const Rays& rays) {
    const Point& direction = rays.direction;
    const Real margin = chord.chord_error + rays.float_error;
    const Real radius = hn::Max(all(profile.radius + skin) - margin, all(0));
    Point offset = rays.origin - chord.start;
    const Real lowest_centre = hn::Min(chord.travel.z, all(0));
    const Real headroom = all(profile.top) + lowest_centre - margin - offset.z;
    offset.z = offset.z - all(profile.corner_height);
    Real distance =
        leave_capsule(offset, direction, chord.travel, chord.inverse_length2, radius).distance;
    const Mask rising = direction.z > all(0);
    if (any(hn::Or(rising, offset.z > lowest_centre))) {
        CapsuleExit wall = leave_outline(chord, offset, direction, radius);
        const Mask by_shank = offset.z + wall.distance * direction.z >= wall.time * chord.travel.z;
        distance = pick(by_shank, wall.distance, distance);
        distance = pick(rising, hn::Min(distance, to_height(headroom, direction.z)), distance);
    }
    return hn::IfThenElseZero(headroom > all(0), distance);
}

HWY_INLINE Real leave_level_flat(const Profile& profile, const Chord& chord, const Rays& rays) {
    Point offset = rays.origin - chord.start;
    const Real radius = all(profile.radius + skin) - chord.chord_error - rays.float_error;
    const Real end_face =
        pick(rays.direction.z > all(0), all(profile.top + skin) - rays.float_error,
             all(profile.bottom - skin) + rays.float_error);
    return hn::Min(leave_outline(chord, offset, rays.direction, radius).distance,
                   to_height(end_face - offset.z, rays.direction.z));
}

HWY_INLINE bool has_closed_exit(Kernel kernel, const Profile& profile) {
    return kernel == Kernel::ball || (kernel == Kernel::level && profile.is_flat());
}

/// For a sweep that has one.
HWY_INLINE Real closed_exit(Kernel kernel, const Profile& profile, const Chord& chord,
                            const Rays& rays) {
    return kernel == Kernel::ball ? leave_ball(profile, chord, rays)
                                  : leave_level_flat(profile, chord, rays);
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
