#include "nc/control/contour_segment.hpp"

#include <cmath>

namespace millfield {
namespace {

/// Lines that meet at a smaller sine than this are parallel, but for rounding.
constexpr double parallel_sine = 1e-12;
/// Circles whose centres are nearer than this, in millimetres, are concentric but for rounding.
constexpr double concentric_distance = 1e-9;

/// Offset curves lie in the plane of compensation. Their origin is the segments' corner, so that of
/// two crossings the nearer has the smaller coordinates.
struct OffsetLine {
    Vec3 point;
    Vec3 direction;
};

struct OffsetCircle {
    Vec3 centre;
    double radius;
};

OffsetLine line_of(const ContourSegment& segment, const Vec3& corner) {
    return {segment.offset_point(corner) - corner, segment.tangent_at(corner)};
}

OffsetCircle circle_of(const ContourSegment& segment, const Arc& arc, const Vec3& corner) {
    return {segment.projected(arc.centre - corner), segment.offset_radius_at(corner)};
}

std::optional<Vec3> crossing(const OffsetLine& a, const OffsetLine& b, const Vec3& normal) {
    const double sine = normal.dot(a.direction.cross(b.direction));
    if (std::abs(sine) < parallel_sine) return std::nullopt;
    return a.point + normal.dot((b.point - a.point).cross(b.direction)) / sine * a.direction;
}

std::optional<Vec3> crossing(const OffsetLine& line, const OffsetCircle& circle) {
    const Vec3 foot = line.point + line.direction * line.direction.dot(circle.centre - line.point);
    const double half_chord_squared =
        circle.radius * circle.radius - (foot - circle.centre).squaredNorm();
    if (half_chord_squared < 0) return std::nullopt;
    return foot -
           std::copysign(std::sqrt(half_chord_squared), foot.dot(line.direction)) * line.direction;
}

/// Two circles cross where the line of their common chord crosses either.
std::optional<Vec3> crossing(const OffsetCircle& a, const OffsetCircle& b, const Vec3& normal) {
    const Vec3 apart = b.centre - a.centre;
    if (apart.norm() < concentric_distance) return std::nullopt;
    const double fraction =
        (1 + (a.radius * a.radius - b.radius * b.radius) / apart.squaredNorm()) / 2;
    return crossing(OffsetLine{a.centre + fraction * apart, normal.cross(apart).normalized()}, a);
}

std::optional<Vec3> crossing_from_corner(const ContourSegment& first,
                                         const ContourSegment& second) {
    const Vec3& corner = second.start;
    if (first.arc && second.arc) {
        return crossing(circle_of(first, *first.arc, corner),
                        circle_of(second, *second.arc, corner), first.normal);
    }
    if (first.arc) return crossing(line_of(second, corner), circle_of(first, *first.arc, corner));
    if (second.arc) return crossing(line_of(first, corner), circle_of(second, *second.arc, corner));
    return crossing(line_of(first, corner), line_of(second, corner), first.normal);
}

}  // namespace

Vec3 ContourSegment::tangent_at(const Vec3& point) const {
    return (arc ? arc->normal.cross(point - arc->centre) : projected(end - start)).normalized();
}

double ContourSegment::offset_radius_at(const Vec3& point) const {
    return arc ? projected(point - arc->centre).norm() - offset * normal.dot(arc->normal) : 0;
}

std::optional<Vec3> offset_crossing(const ContourSegment& first, const ContourSegment& second) {
    const std::optional<Vec3> offset = crossing_from_corner(first, second);
    return offset ? std::optional<Vec3>(second.start + *offset) : std::nullopt;
}

}  // namespace millfield
