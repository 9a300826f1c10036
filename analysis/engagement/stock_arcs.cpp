#include "analysis/engagement/stock_arcs.hpp"

#include <numeric>

#include "analysis/engagement/clip_arcs.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {
namespace {

/// An arc this narrow is within 0.0000005 radii of its chord, which then stands in for it.
constexpr double max_chord_rad = 0.002;
/// Just under a quarter turn, up to which an arc lies between its chord and the crossing of its
/// tangents.
constexpr double max_boxed_arc_rad = 1.5;

void keep_in_bar(Arcs& arcs, const BandCircle& circle, const Cylinder& bar) {
    const auto field = [&](const Vec3& point) {
        const Vec3 offset = from_axis(bar, point);
        return FieldSample{offset.norm() - bar.diameter / 2, offset.normalized()};
    };
    if (field(circle.centre).value + circle.radius >= -skin)
        clip_arcs(arcs, circle, {field}, -skin, true);
}

/// Appends to `found` the parts of an arc that are inside a mesh stock. The arc is halved until no
/// triangle is near it, or until it is short enough to be cast as a ray.
void add_in_mesh(Span arc, const BandCircle& circle, const Stock& stock, Arcs& found) {
    const auto add = [&](Span inside) {
        if (found.empty() || found.back().to < inside.from - min_arc_rad) found.push_back(inside);
        found.back().to = inside.to;
    };
    const double width = arc.to - arc.from;
    const double middle = std::midpoint(arc.from, arc.to);
    const Vec3 start = circle.at(arc.from);
    const Vec3 end = circle.at(arc.to);
    const Vec3 bulge = (circle.at(middle) - (start + end) / 2) / std::cos(width / 2);
    if (width < max_boxed_arc_rad &&
        !std::get<Mesh>(stock).may_cross(Box(start).extend(end).extend(circle.at(middle) + bulge)))
        return contains(stock, circle.at(middle)) ? add(arc) : void();
    if (width > max_chord_rad) {
        add_in_mesh({arc.from, middle}, circle, stock, found);
        return add_in_mesh({middle, arc.to}, circle, stock, found);
    }
    const double length = (end - start).norm();
    std::vector<StockInterval> intervals;
    find_stock_intervals(stock, {start, (end - start) / length}, intervals);
    for (const StockInterval& interval : intervals) {
        if (interval.from < length)
            add({arc.from + width * interval.from / length,
                 arc.from + width * std::min(interval.to / length, 1.0)});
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
    if (!std::holds_alternative<Mesh>(stock)) return;
    Arcs found;
    for (const Span& arc : arcs) add_in_mesh(arc, circle, stock, found);
    arcs = found;
}

}  // namespace millfield
