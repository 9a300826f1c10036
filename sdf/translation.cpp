#include "sdf/translation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/translation.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/chord-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

FieldSample translated_field(const Profile& piece, const Vec3& from, const Vec3& to,
                             double accuracy) {
    Point travel = splat(Vec3(from - to));
    Chord chord{splat(Vec3(Vec3::Zero())), travel, splat(0),
                inverse_or_zero(dot_xy(travel, travel)), splat(0)};
    FieldBounds bounds = from.z() == to.z()
                             ? level_bounds(piece, chord, splat(from))
                             : slanted_bounds(piece, chord, splat(from), {.absolute = accuracy});
    return {hn::GetLane(bounds.lower), first_lane(bounds.gradient), hn::GetLane(bounds.time)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(translated_field);

FieldSample field_of_translation(const Profile& piece, const Vec3& from, const Vec3& to,
                                 double accuracy) {
    return HWY_DYNAMIC_DISPATCH(translated_field)(piece, from, to, accuracy);
}

}  // namespace millfield
#endif
