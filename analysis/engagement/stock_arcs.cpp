#include "analysis/engagement/stock_arcs.hpp"

#include <numeric>

#include "analysis/engagement/clip_arcs.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {
namespace {

/// An arc this narrow is within 0.0000005 radii of its chord, which then stands in for it.
constexpr double chord_rad = 0.002;

void keep_in_bar(Arcs& arcs, const Ring& ring, const Cylinder& bar) {
    const auto field = [&](const Vec3& point) {
        const Vec3 offset = from_axis(bar, point);
        return FieldSample{offset.norm() - bar.diameter / 2, offset.normalized()};
    };
    if (field(ring.centre).value + ring.radius >= -skin) carve(arcs, ring, {field}, -skin, true);
}

void add_in_mesh(Span arc, const Ring& ring, const Stock& stock, Arcs& found) {
    const auto add = [&](Span inside) {
        if (found.empty() || found.back().to < inside.from - narrowest_arc_rad)
            found.push_back(inside);
        found.back().to = inside.to;
    };
    const double width = arc.to - arc.from;
    const double middle = std::midpoint(arc.from, arc.to);
    const Vec3 start = ring.at(arc.from);
    const Vec3 end = ring.at(arc.to);
    const Vec3 bulge = (ring.at(middle) - (start + end) / 2) / std::cos(width / 2);
    // Up to a quarter turn, an arc lies between its chord and the crossing of its tangents.
    if (width < 1.5 &&
        !std::get<Mesh>(stock).may_cross(Box(start).extend(end).extend(ring.at(middle) + bulge)))
        return contains(stock, ring.at(middle)) ? add(arc) : void();
    if (width > chord_rad) {
        add_in_mesh({arc.from, middle}, ring, stock, found);
        return add_in_mesh({middle, arc.to}, ring, stock, found);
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

void keep_in_stock(Arcs& arcs, const Ring& ring, const Stock& stock, const Box& bounds) {
    for (int axis = 0; axis < 3; ++axis) {
        const Sinusoid over = ring.above(axis, bounds.max()[axis] - skin);
        keep_positive(arcs, {-over.level, -over.sine, -over.cosine});
        keep_positive(arcs, ring.above(axis, bounds.min()[axis] + skin));
    }
    if (const auto* bar = std::get_if<Cylinder>(&stock)) keep_in_bar(arcs, ring, *bar);
    if (!std::holds_alternative<Mesh>(stock)) return;
    Arcs found;
    for (const Span& arc : arcs) add_in_mesh(arc, ring, stock, found);
    arcs = found;
}

}  // namespace millfield
