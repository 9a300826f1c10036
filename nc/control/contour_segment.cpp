#include "nc/control/contour_segment.hpp"

#include <cmath>

namespace millfield {
namespace {

/// In the plane of the contours, from their corner.
struct Line {
    Vec3 point;
    Vec3 direction;
};

struct Circle {
    Vec3 centre;
    double radius;
};

Line line_of(const Contour& contour, const Vec3& corner) {
    return {contour.beside(corner) - corner, contour.tangent_at(corner)};
}

Circle circle_of(const Contour& contour, const Arc& arc, const Vec3& corner) {
    return {contour.flat(arc.centre - corner), contour.offset_radius_at(corner)};
}

std::optional<Vec3> crossing(const Line& a, const Line& b, const Vec3& normal) {
    const double sine = normal.dot(a.direction.cross(b.direction));
    if (std::abs(sine) < 1e-12) return std::nullopt;
    return a.point + normal.dot((b.point - a.point).cross(b.direction)) / sine * a.direction;
}

std::optional<Vec3> crossing(const Line& line, const Circle& circle) {
    const Vec3 foot = line.point + line.direction * line.direction.dot(circle.centre - line.point);
    const double room = circle.radius * circle.radius - (foot - circle.centre).squaredNorm();
    if (room < 0) return std::nullopt;
    return foot - std::copysign(std::sqrt(room), foot.dot(line.direction)) * line.direction;
}

/// Two circles cross where the line of their common chord crosses either.
std::optional<Vec3> crossing(const Circle& a, const Circle& b, const Vec3& normal) {
    const Vec3 apart = b.centre - a.centre;
    if (apart.norm() < 1e-9) return std::nullopt;
    const double share =
        (1 + (a.radius * a.radius - b.radius * b.radius) / apart.squaredNorm()) / 2;
    return crossing(Line{a.centre + share * apart, normal.cross(apart).normalized()}, a);
}

std::optional<Vec3> from_corner(const Contour& first, const Contour& second) {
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

Vec3 Contour::tangent_at(const Vec3& point) const {
    return (arc ? arc->normal.cross(point - arc->centre) : flat(end - start)).normalized();
}

double Contour::offset_radius_at(const Vec3& point) const {
    return arc ? flat(point - arc->centre).norm() - offset * normal.dot(arc->normal) : 0;
}

std::optional<Vec3> crossing_of(const Contour& first, const Contour& second) {
    const std::optional<Vec3> offset = from_corner(first, second);
    return offset ? std::optional<Vec3>(second.start + *offset) : std::nullopt;
}

}  // namespace millfield
