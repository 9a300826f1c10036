// The field of a tool at rest.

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
struct Section {
    Real value;
    Real radial;
    Real axial;
};

HWY_INLINE Section higher(const Section& a, const Section& b) {
    const Mask second = b.value > a.value;
    return {pick(second, b.value, a.value), pick(second, b.radial, a.radial),
            pick(second, b.axial, a.axial)};
}

/// The signed distance to each face, and the highest of them. Off a sharp edge that is less than
/// the distance to the edge, so the edge stays sharp when the tool is grown by its skin.
HWY_INLINE Section section_of(const Profile& profile, Real radius, Real height) {
    const Real zero = all(0);
    const Real sin = all(profile.flank_sin);
    const Real cos = all(profile.flank_cos);
    const Real out = radius - all(profile.core_radius);
    const Real up = height - all(profile.corner_height);
    Section end = higher({zero - up, zero, all(-1)}, {out * cos - up * sin, cos, zero - sin});
    const Mask at_corner = hn::And(out > zero, out * sin + up * cos < zero);
    if (profile.corner_radius > 0 && any(at_corner)) {
        const Real distance = hn::Sqrt(out * out + up * up);
        const Real per_distance = inverse_or_zero(distance);
        end = {pick(at_corner, distance, end.value),
               pick(at_corner, out * per_distance, end.radial),
               pick(at_corner, up * per_distance, end.axial)};
    }
    end.value = end.value - all(profile.corner_radius);
    if (profile.bottom > profile.corner_height - profile.corner_radius) {
        end = higher(end, {all(profile.bottom) - height, zero, all(-1)});
    }
    Section wall{radius - all(profile.radius), all(1), zero};
    Section top{height - all(profile.top), zero, all(1)};
    return higher(end, higher(wall, top));
}

struct Sample {
    Real value;
    Point gradient;
};

/// `offset` runs from the tip of an upright tool to the point, and `radius` is its length in XY.
HWY_INLINE Sample revolved(const Section& section, const Point& offset, Real radius) {
    const Real scale = section.radial * inverse_or_zero(radius);
    return {section.value, {scale * offset.x, scale * offset.y, section.axial}};
}

HWY_INLINE Sample field_at_rest(const Profile& profile, const Point& offset) {
    const Real radius = hn::Sqrt(dot_xy(offset, offset));
    return revolved(section_of(profile, radius, offset.z), offset, radius);
}

HWY_INLINE Sample field_at_rest(const Profile& profile, const Point& offset, const Point& axis) {
    const Real height = dot(offset, axis);
    Point outward = offset - height * axis;
    const Real radius = hn::Sqrt(dot(outward, outward));
    Section section = section_of(profile, radius, height);
    // On the axis, what is left of `outward` is rounding, and need not be square to it.
    const Real scale = hn::IfThenElseZero(radius > all(rounding_noise), section.radial / radius);
    return {section.value, scale * outward + section.axial * axis};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
