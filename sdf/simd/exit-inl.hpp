// Closed forms for the distance at which a ray leaves a sweep that holds its origin. For an arc
// they give a point that is still inside, short of the surface by about the chord error, and in
// floats by the float error too. A distance of 0 means that there is no answer.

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

/// The larger root s of |offset + s·direction| = radius, or `huge` for a direction of no length.
/// `meets` is set where there is a root.
HWY_INLINE Real exit_sphere(const Point& offset, const Point& direction, Real inverse_direction2,
                            Real radius, Mask& meets) {
    const Real middle = hn::Neg(dot(offset, direction)) * inverse_direction2;
    Point nearest = offset + middle * direction;
    const Real half_chord2 = radius * radius - dot(nearest, nearest);
    meets = half_chord2 >= splat(0);
    const Real root = middle + hn::Sqrt(hn::Max(half_chord2, splat(0)) * inverse_direction2);
    return select(inverse_direction2 > splat(0), root, splat(huge));
}

struct CapsuleExit {
    Real distance;  ///< 0 if the line misses
    Real time;
};

/// The exit from a sphere that moves by `travel`. The exit distance is a concave function of the
/// sphere's time. So this finds the best time for an endless move, from the cylinder about it, and
/// clamps that to the move.
HWY_INLINE CapsuleExit exit_capsule(const Point& offset, const Point& direction,
                                    const Point& travel, Real inverse_travel2, Real radius) {
    const Real along = dot(offset, travel) * inverse_travel2;
    const Real along_rate = dot(direction, travel) * inverse_travel2;
    Point across = direction - along_rate * travel;
    Mask meets;
    const Real on_cylinder = exit_sphere(offset - along * travel, across,
                                         inverse_or_zero(dot(across, across)), radius, meets);
    const Real time = clamp(along + along_rate * on_cylinder, splat(0), splat(1));
    const Real distance = exit_sphere(offset - time * travel, direction,
                                      inverse_or_zero(dot(direction, direction)), radius, meets);
    return {hn::IfThenElseZero(meets, distance), time};
}

/// The exit from the upright prism over the sweep's outline in plan.
HWY_INLINE CapsuleExit exit_prism(const Chord& chord, const Point& offset, const Point& direction,
                                  Real radius) {
    return exit_capsule(xy_part(offset), xy_part(direction), xy_part(chord.travel),
                        chord.inverse_xy_length2, radius);
}

/// One ray, in the frame of each lane's sweep, with that sweep's float error.
struct LaneRays {
    Point origin;
    Point direction;
    Real float_error;
};

/// The distance along a ray to a level plane that is `ahead` above or below its origin, or `huge`
/// if the ray is level. The ray must not point away from the plane.
HWY_INLINE Real to_height(Real ahead, Real climb) {
    return hn::Abs(ahead) * inverse_or_zero(hn::Abs(climb)) +
           hn::IfThenZeroElse(hn::Abs(climb) > splat(1 / huge), splat(huge));
}

/// The exit from a ball's sweep: through the capsule of its tip, the wall of its shank, or its top.
HWY_INLINE Real exit_ball(const Profile& profile, const Chord& chord, const LaneRays& rays) {
    const Point& direction = rays.direction;
    const Real margin = chord.chord_error + rays.float_error;
    const Real radius = hn::Max(splat(profile.radius + skin) - margin, splat(0));
    Point offset = rays.origin - chord.start;
    const Real lowest_centre = hn::Min(chord.travel.z, splat(0));
    const Real headroom = splat(profile.top) + lowest_centre - margin - offset.z;
    offset.z = offset.z - splat(profile.corner_height);
    Real distance =
        exit_capsule(offset, direction, chord.travel, chord.inverse_length2, radius).distance;
    const Mask rising = direction.z > splat(0);
    if (any(hn::Or(rising, offset.z > lowest_centre))) {
        CapsuleExit wall = exit_prism(chord, offset, direction, radius);
        const Mask by_shank = offset.z + wall.distance * direction.z >= wall.time * chord.travel.z;
        distance = select(by_shank, wall.distance, distance);
        distance = select(rising, hn::Min(distance, to_height(headroom, direction.z)), distance);
    }
    return hn::IfThenElseZero(headroom > splat(0), distance);
}

/// The exit from a flat end mill's level sweep: through its wall, its floor or its top.
HWY_INLINE Real exit_level_flat(const Profile& profile, const Chord& chord, const LaneRays& rays) {
    Point offset = rays.origin - chord.start;
    const Real radius = splat(profile.radius + skin) - chord.chord_error - rays.float_error;
    const Real end_face =
        select(rays.direction.z > splat(0), splat(profile.top + skin) - rays.float_error,
               splat(profile.bottom - skin) + rays.float_error);
    return hn::Min(exit_prism(chord, offset, rays.direction, radius).distance,
                   to_height(end_face - offset.z, rays.direction.z));
}

HWY_INLINE bool has_closed_exit(Kernel kernel, const Profile& profile) {
    return kernel == Kernel::ball || (kernel == Kernel::level && profile.is_flat());
}

/// The exit from a sweep for which has_closed_exit holds.
HWY_INLINE Real closed_exit(Kernel kernel, const Profile& profile, const Chord& chord,
                            const LaneRays& rays) {
    MILLFIELD_ASSERT(has_closed_exit(kernel, profile));
    return kernel == Kernel::ball ? exit_ball(profile, chord, rays)
                                  : exit_level_flat(profile, chord, rays);
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
