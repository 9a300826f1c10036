#include "core/geometry/geometry.hpp"

#include <cmath>

namespace millfield {

double angle_rad_about(const Vec3& axis, const Vec3& from, const Vec3& to) {
    MILLFIELD_ASSERT(is_normalised(axis));
    const Vec3 a = axis.cross(from);
    const Vec3 b = axis.cross(to);
    return std::atan2(axis.dot(a.cross(b)), a.dot(b));
}

ExactAngle::ExactAngle(double degrees) {
    int quarters = 0;
    const double remainder_rad = radians(std::remquo(degrees, 90, &quarters));
    cos = std::cos(remainder_rad);
    sin = std::sin(remainder_rad);
    // Each quarter turn is exact. Subtracting from zero, unlike negating, gives no negative zero.
    for (int i = 0; i < (quarters & 3); ++i) sin = std::exchange(cos, 0 - sin);
}

Frame rotation_about(const Vec3& axis, double degrees) {
    MILLFIELD_ASSERT(is_normalised(axis));
    const ExactAngle angle(degrees);
    Frame frame = Frame::Identity();
    for (int i = 0; i < 3; ++i) frame.linear().col(i) = angle.about(axis, Vec3::Unit(i));
    return frame;
}

}  // namespace millfield
