#include "nc/control/arcs.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/parse_error.hpp"

namespace millfield {
namespace {

/// Points nearer than this, in millimetres, are one point that sums of increments have rounded
/// apart.
constexpr double same_point_distance = 1e-7;

/// On an arc of this radius, doubles still place the tip to a thousandth of a nanometre.
constexpr double max_arc_radius = 100 * coordinate_limit;

/// A large arc is allowed a thousandth of its radius, up to half a millimetre, as in LinuxCNC.
double allowed_radius_error(const ArcEnds& ends, double radius) {
    return std::clamp(radius / 1000, ends.tolerance, 0.5);
}

void check_arc_radius(double radius) {
    if (radius <= max_arc_radius) return;
    throw ParseError("the arc's radius is over the limit of {:g} mm; make it a line",
                     max_arc_radius);
}

}  // namespace

std::optional<Arc> arc_about(const ArcEnds& ends, const Vec3& centre) {
    const Vec3 from = in_plane(ends.start - centre, ends.normal);
    const Vec3 to = in_plane(ends.end - centre, ends.normal);
    check_arc_radius(from.norm());
    if (std::abs(to.norm() - from.norm()) > allowed_radius_error(ends, from.norm())) {
        throw ParseError(
            "the arc starts {:.4f} mm from its centre and ends {:.4f} mm from it; check "
            "the centre, the plane, and whether centres are absolute or incremental",
            from.norm(), to.norm());
    }
    if (std::min(from.norm(), to.norm()) < same_point_distance) return std::nullopt;
    const double angle = angle_rad_about(ends.normal, from, to);
    const bool closes = std::abs(angle) * from.norm() < same_point_distance;
    return Arc{centre, ends.normal,
               closes ? full_turn_rad : angle + (angle < 0 ? full_turn_rad : 0)};
}

std::optional<Arc> arc_of_radius(const ArcEnds& ends, double radius) {
    const Vec3 half = in_plane(ends.end - ends.start, ends.normal) / 2;
    const double size = std::abs(radius);
    check_arc_radius(size);
    if (half.norm() < same_point_distance) return std::nullopt;
    if (half.norm() > size + allowed_radius_error(ends, size)) {
        throw ParseError(
            "a radius of {:g} mm cannot join ends that are {:.4f} mm apart; check R and "
            "the end point",
            size, 2 * half.norm());
    }
    const double offset = std::sqrt(std::max(size * size - half.squaredNorm(), 0.0));
    const Vec3 left = ends.normal.cross(half).normalized();
    const double signed_offset = std::copysign(offset, radius);
    return Arc{ends.start + half + signed_offset * left, ends.normal,
               2 * std::atan2(half.norm(), signed_offset)};
}

}  // namespace millfield
