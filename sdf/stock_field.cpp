#include "sdf/stock_field.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The part of a vector that is square to the bar.
Vec3 across(const Cylinder& bar, Vec3 vector) {
    vector[bar.axis] = 0;
    return vector;
}

/// Narrows the passage to a span of the ray, which has `normal` at its start.
void narrow(StockInterval& interval, Span span, const Vec3& normal) {
    if (span.from > interval.from) {
        interval.from = span.from;
        interval.normal = normal;
    }
    interval.to = std::min(interval.to, span.to);
}

void narrow_to_slab(StockInterval& interval, const Box& box, int axis, const Ray& ray) {
    const double below = box.min()[axis] - ray.origin[axis];
    const double above = box.max()[axis] - ray.origin[axis];
    const double pace = ray.direction[axis];
    if (pace != 0) {
        narrow(interval, {(pace > 0 ? below : above) / pace, (pace > 0 ? above : below) / pace},
               (pace > 0 ? -1 : 1) * Vec3::Unit(axis));
    } else if (below > 0 || above < 0) {
        interval.to = -infinity;
    }
}

void narrow_to_side(StockInterval& interval, const Cylinder& bar, const Ray& ray) {
    const Vec3 offset = across(bar, ray.origin - bar.base);
    const Vec3 direction = across(bar, ray.direction);
    const double pace2 = direction.squaredNorm();
    const double middle = pace2 > 0 ? -offset.dot(direction) / pace2 : 0;
    const double room =
        bar.diameter * bar.diameter / 4 - (offset + middle * direction).squaredNorm();
    if (room < 0) {
        interval.to = -infinity;
    } else if (pace2 > 0) {
        const double half = std::sqrt(room / pace2);
        narrow(interval, {middle - half, middle + half},
               (offset + (middle - half) * direction).normalized());
    }
}

/// Counting entries and exits, and not just crossings, lets a mesh's shells overlap.
void add_passages(const Mesh& mesh, const Ray& ray, std::vector<StockInterval>& intervals) {
    int depth = 0;
    StockInterval open{0, infinity, -ray.direction};
    for (const MeshCrossing& crossing : mesh.crossings(ray)) {
        depth += crossing.enters ? 1 : -1;
        if (crossing.enters && depth == 1) {
            open = {0, infinity, -ray.direction};
            narrow(open, {crossing.distance, infinity}, crossing.normal.normalized());
        } else if (!crossing.enters && depth == 0 && crossing.distance >= 0) {
            intervals.push_back({open.from, crossing.distance, open.normal});
        }
    }
}

}  // namespace

Vec3 from_axis(const Cylinder& bar, const Vec3& point) {
    return across(bar, point - bar.base);
}

Box bounds_of(const Stock& stock) {
    if (const auto* mesh = std::get_if<Mesh>(&stock)) return mesh->bounds();
    const auto* bar = std::get_if<Cylinder>(&stock);
    if (bar == nullptr) return std::get<Box>(stock);
    const Vec3 radius = across(*bar, Vec3::Constant(bar->diameter / 2));
    return {bar->base - radius, bar->base + radius + bar->length * Vec3::Unit(bar->axis)};
}

double volume_of(const Stock& stock) {
    if (const auto* mesh = std::get_if<Mesh>(&stock)) return mesh->volume();
    const double share = std::holds_alternative<Cylinder>(stock) ? std::numbers::pi / 4 : 1;
    return share * bounds_of(stock).volume();
}

bool contains(const Stock& stock, const Vec3& point) {
    if (!bounds_of(stock).contains(point)) return false;
    if (const auto* mesh = std::get_if<Mesh>(&stock)) {
        std::vector<StockInterval> intervals;
        add_passages(*mesh, {point, Vec3::UnitZ()}, intervals);
        return !intervals.empty() && intervals[0].from == 0;
    }
    const auto* bar = std::get_if<Cylinder>(&stock);
    return bar == nullptr || across(*bar, point - bar->base).norm() <= bar->diameter / 2;
}

Overlap overlap(const Stock& stock, const Box& cell) {
    if (const auto* mesh = std::get_if<Mesh>(&stock)) {
        if (mesh->may_cross(cell)) return Overlap::part;
        return contains(stock, cell.center()) ? Overlap::whole : Overlap::none;
    }
    const auto* bar = std::get_if<Cylinder>(&stock);
    if (bar == nullptr) return Overlap::whole;
    const Vec3 offset = across(*bar, cell.center() - bar->base).cwiseAbs();
    const Vec3 half = across(*bar, cell.sizes() / 2);
    if ((offset - half).cwiseMax(0).norm() > bar->diameter / 2 + skin) return Overlap::none;
    return (offset + half).norm() <= bar->diameter / 2 ? Overlap::whole : Overlap::part;
}

void find_stock_intervals(const Stock& stock, const Ray& ray,
                          std::vector<StockInterval>& intervals) {
    intervals.clear();
    if (const auto* mesh = std::get_if<Mesh>(&stock)) return add_passages(*mesh, ray, intervals);
    const auto* bar = std::get_if<Cylinder>(&stock);
    const Box box = bounds_of(stock);
    StockInterval interval{0, infinity, -ray.direction};
    for (int axis = 0; axis < 3; ++axis) {
        if (bar == nullptr || axis == bar->axis) narrow_to_slab(interval, box, axis, ray);
    }
    if (bar != nullptr) narrow_to_side(interval, *bar, ray);
    if (interval.from <= interval.to) intervals.push_back(interval);
}

}  // namespace millfield
