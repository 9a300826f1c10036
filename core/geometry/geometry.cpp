#include "core/geometry/geometry.hpp"

#include <cmath>

namespace millfield {

double angle_rad_about(const Vec3& axis, const Vec3& from, const Vec3& to) {
    const Vec3 a = axis.cross(from);
    const Vec3 b = axis.cross(to);
    return std::atan2(axis.dot(a.cross(b)), a.dot(b));
}

ExactAngle::ExactAngle(double degrees) {
    int quarters = 0;
    const double rest = radians(std::remquo(degrees, 90, &quarters));
    cos = std::cos(rest);
    sin = std::sin(rest);
    for (int i = 0; i < (quarters & 3); ++i) sin = std::exchange(cos, 0 - sin);
}

Frame rotation_about(const Vec3& axis, double degrees) {
    const ExactAngle turn(degrees);
    Frame frame = Frame::Identity();
    for (int i = 0; i < 3; ++i) frame.linear().col(i) = turn.about(axis, Vec3::Unit(i));
    return frame;
}

}  // namespace millfield
