#include "sdf/translation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/translation.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/chord-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

FieldSample slide(const Profile& piece, const Vec3& from, const Vec3& to, double accuracy) {
    Point travel = all(Vec3(from - to));
    Chord chord{all(Vec3(Vec3::Zero())), travel, all(0), inverse_or_zero(dot_xy(travel, travel)),
                all(0)};
    Bounds bounds = from.z() == to.z()
                        ? level_bounds(piece, chord, all(from))
                        : slanted_bounds(piece, chord, all(from), {.absolute = accuracy});
    return {hn::GetLane(bounds.lower), first_lane(bounds.gradient), hn::GetLane(bounds.time)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(slide);

FieldSample field_of_translation(const Profile& piece, const Vec3& from, const Vec3& to,
                                 double accuracy) {
    return HWY_DYNAMIC_DISPATCH(slide)(piece, from, to, accuracy);
}

}  // namespace millfield
#endif
