// The field of one piece of a tool at rest. It is found in the half section through the point (see
// Profile), and then revolved about the axis.

#if defined(MILLFIELD_PROFILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_PROFILE_INL
#undef MILLFIELD_PROFILE_INL
#else
#define MILLFIELD_PROFILE_INL
#endif

#include "sdf/profile.hpp"
#include "sdf/simd/lanes-inl.hpp"
#include "sdf/tolerance.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// A field's value in a half section, and its gradient there.
struct SectionSample {
    Real value;
    Real radial;
    Real axial;
};

HWY_INLINE SectionSample max_of(const SectionSample& a, const SectionSample& b) {
    const Mask second = b.value > a.value;
    return {select(second, b.value, a.value), select(second, b.radial, a.radial),
            select(second, b.axial, a.axial)};
}

/// The field in the half section: the greatest of the signed distances to the faces. Beyond a sharp
/// edge that is less than the distance to the edge, so the edge stays sharp when the tool is grown
/// by its skin.
HWY_INLINE SectionSample section_of(const Profile& profile, Real radius, Real height) {
    const Real zero = splat(0);
    const Real sin = splat(profile.flank_sin);
    const Real cos = splat(profile.flank_cos);
    const Real out = radius - splat(profile.core_radius);
    const Real up = height - splat(profile.corner_height);
    SectionSample end =
        max_of({zero - up, zero, splat(-1)}, {out * cos - up * sin, cos, zero - sin});
    const Mask at_corner = hn::And(out > zero, out * sin + up * cos < zero);
    if (profile.corner_radius > 0 && any(at_corner)) {
        const Real distance = hn::Sqrt(out * out + up * up);
        const Real inverse_distance = inverse_or_zero(distance);
        end = {select(at_corner, distance, end.value),
               select(at_corner, out * inverse_distance, end.radial),
               select(at_corner, up * inverse_distance, end.axial)};
    }
    end.value = end.value - splat(profile.corner_radius);
    if (profile.bottom > profile.corner_height - profile.corner_radius) {
        end = max_of(end, {splat(profile.bottom) - height, zero, splat(-1)});
    }
    SectionSample wall{radius - splat(profile.radius), splat(1), zero};
    SectionSample top{height - splat(profile.top), zero, splat(1)};
    return max_of(end, max_of(wall, top));
}

/// A field's value and gradient in space.
struct LaneSample {
    Real value;
    Point gradient;
};

/// Turns a sample of the half section into one in space. `offset` runs from the tip of an upright
/// tool to the point, and `radius` is its length in XY.
HWY_INLINE LaneSample revolved(const SectionSample& section, const Point& offset, Real radius) {
    const Real scale = section.radial * inverse_or_zero(radius);
    return {section.value, {scale * offset.x, scale * offset.y, section.axial}};
}

/// The field of an upright piece.
HWY_INLINE LaneSample field_at_rest(const Profile& profile, const Point& offset) {
    const Real radius = hn::Sqrt(dot_xy(offset, offset));
    return revolved(section_of(profile, radius, offset.z), offset, radius);
}

/// The field of a piece with any unit axis.
HWY_INLINE LaneSample field_at_rest(const Profile& profile, const Point& offset,
                                    const Point& axis) {
    const Real height = dot(offset, axis);
    Point outward = offset - height * axis;
    const Real radius = hn::Sqrt(dot(outward, outward));
    SectionSample section = section_of(profile, radius, height);
    // For a point on the axis, `outward` is only rounding error, and need not be square to the
    // axis.
    const Real scale = hn::IfThenElseZero(radius > splat(rounding_noise), section.radial / radius);
    return {section.value, scale * outward + section.axial * axis};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
