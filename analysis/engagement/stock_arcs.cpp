#include "analysis/engagement/stock_arcs.hpp"

#include <numeric>

#include "analysis/engagement/clip_arcs.hpp"
#include "core/geometry/box_tree.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {
namespace {

void keep_in_bar(Arcs& arcs, const BandCircle& circle, const Cylinder& bar) {
    const auto field = [&](const Vec3& point) {
        const Vec3 offset = from_axis(bar, point);
        return FieldSample{offset.norm() - bar.diameter / 2, offset.normalized()};
    };
    if (field(circle.centre).value + circle.radius >= -skin)
        clip_arcs(arcs, arcs, circle, {field}, -skin, true);
}

/// A box that holds one arc: that of its ends, and of those extremes of the circle that it passes.
Box box_around(const BandCircle& circle, Span arc) {
    Box box = Box(circle.at(arc.from)).extend(circle.at(arc.to));
    for (int axis = 0; axis < 3; ++axis) {
        if (circle.x[axis] == 0 && circle.y[axis] == 0) continue;
        const double peak_rad = quick_atan2(circle.x[axis], circle.y[axis]);
        for (const double half_turns : {0, 1, 2}) {
            const double extreme_rad = peak_rad + half_turns * std::numbers::pi;
            if (extreme_rad > arc.from && extreme_rad < arc.to) box.extend(circle.at(extreme_rad));
        }
    }
    return box;
}

/// Appends the angles at which the circle passes through a triangle. A few more do no harm.
void add_crossings(const BandCircle& circle, const Vec3& axis, const Triangle& triangle,
                   std::vector<double>& angles_rad) {
    // A crossing this far beyond the triangle's edge, as a fraction of the cut through it, still
    // counts. So rounding cannot let the circle slip between two triangles.
    constexpr double overlap = 1e-6;
    std::array<Vec3, 2> ends;
    std::size_t count = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec3 from = triangle[i] - circle.centre;
        const Vec3 to = triangle[(i + 1) % 3] - circle.centre;
        if ((axis.dot(from) > 0) != (axis.dot(to) > 0))
            ends[count++] = from + axis.dot(from) / (axis.dot(from) - axis.dot(to)) * (to - from);
    }
    if (count == 0 || ends[0] == ends[1]) return;
    const Vec3 along = ends[1] - ends[0];
    const double nearest = -ends[0].dot(along) / along.squaredNorm();
    const double half2 =
        (circle.radius * circle.radius - (ends[0] + nearest * along).squaredNorm()) /
        along.squaredNorm();
    if (half2 <= 0) return;
    for (const double fraction : {nearest - std::sqrt(half2), nearest + std::sqrt(half2)}) {
        if (fraction < -overlap || fraction > 1 + overlap) continue;
        const Vec3 point = ends[0] + fraction * along;
        angles_rad.push_back(std::numbers::pi +
                             quick_atan2(-point.dot(circle.x), -point.dot(circle.y)));
    }
}

}  // namespace

void keep_in_stock(Arcs& arcs, const BandCircle& circle, const Stock& stock, const Box& bounds) {
    for (int axis = 0; axis < 3; ++axis) {
        const Sinusoid over = circle.above(axis, bounds.max()[axis] - skin);
        keep_positive(arcs, {-over.level, -over.sine, -over.cosine});
        keep_positive(arcs, circle.above(axis, bounds.min()[axis] + skin));
    }
    if (const auto* bar = std::get_if<Cylinder>(&stock)) keep_in_bar(arcs, circle, *bar);
}

// It divides the arcs where they cross the mesh, and tests one point of each part.
void keep_in_mesh(Arcs& arcs, const BandCircle& circle, const Mesh& mesh) {
    if (arcs.empty()) return;
    const Vec3 axis = circle.x.cross(circle.y);
    std::vector<double> angles_rad = {full_turn_rad};
    mesh.tree().visit_in(box_around(circle, {arcs.front().from, arcs.back().to}),
                         [&](std::size_t i) {
                             add_crossings(circle, axis, mesh.triangles()[i], angles_rad);
                             return true;
                         });
    std::ranges::sort(angles_rad);
    double from = 0;
    for (const double to : angles_rad) {
        const Span part = hull_within(arcs, {std::exchange(from, to), to});
        if (part.to - part.from >= min_arc_rad &&
            !mesh.contains(circle.at(std::midpoint(part.from, part.to))))
            remove_arc(arcs, part);
    }
}

}  // namespace millfield
