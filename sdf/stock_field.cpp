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

std::optional<Span> within_side(const Cylinder& bar, const Ray& ray, Span span) {
    const Vec3 offset = across(bar, ray.origin - bar.base);
    const Vec3 direction = across(bar, ray.direction);
    const double pace2 = direction.squaredNorm();
    const double middle = pace2 > 0 ? -offset.dot(direction) / pace2 : 0;
    const double room =
        bar.diameter * bar.diameter / 4 - (offset + middle * direction).squaredNorm();
    if (room < 0) return std::nullopt;
    const double half = pace2 > 0 ? std::sqrt(room / pace2) : infinity;
    span = {std::max(span.from, middle - half), std::min(span.to, middle + half)};
    return span.from <= span.to ? std::optional(span) : std::nullopt;
}

}  // namespace

Box bounds_of(const Stock& stock) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    if (bar == nullptr) return std::get<Box>(stock);
    const Vec3 radius = across(*bar, Vec3::Constant(bar->diameter / 2));
    return {bar->base - radius, bar->base + radius + bar->length * Vec3::Unit(bar->axis)};
}

double volume_of(const Stock& stock) {
    const double share = std::holds_alternative<Cylinder>(stock) ? std::numbers::pi / 4 : 1;
    return share * bounds_of(stock).volume();
}

bool contains(const Stock& stock, const Vec3& point) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    return bounds_of(stock).contains(point) &&
           (bar == nullptr || across(*bar, point - bar->base).norm() <= bar->diameter / 2);
}

Overlap overlap(const Stock& stock, const Box& cell) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    if (bar == nullptr) return Overlap::whole;
    const Vec3 offset = across(*bar, cell.center() - bar->base).cwiseAbs();
    const Vec3 half = across(*bar, cell.sizes() / 2);
    if ((offset - half).cwiseMax(0).norm() > bar->diameter / 2 + skin) return Overlap::none;
    return (offset + half).norm() <= bar->diameter / 2 ? Overlap::whole : Overlap::part;
}

std::optional<Span> span_within(const Box& box, const Ray& ray) {
    Span span{0, infinity};
    for (int axis = 0; axis < 3; ++axis) {
        const double below = box.min()[axis] - ray.origin[axis];
        const double above = box.max()[axis] - ray.origin[axis];
        const double pace = ray.direction[axis];
        if (pace == 0) {
            if (below > 0 || above < 0) return std::nullopt;
            continue;
        }
        span.from = std::max(span.from, (pace > 0 ? below : above) / pace);
        span.to = std::min(span.to, (pace > 0 ? above : below) / pace);
    }
    return span.from <= span.to ? std::optional(span) : std::nullopt;
}

std::optional<Span> span_within(const Stock& stock, const Ray& ray) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    const std::optional<Span> span = span_within(bounds_of(stock), ray);
    return span && bar != nullptr ? within_side(*bar, ray, *span) : span;
}

Vec3 entry_normal(const Stock& stock, const Ray& ray) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    const Box box = bounds_of(stock);
    Vec3 normal = -ray.direction;
    double nearest = infinity;
    const auto consider = [&](const Vec3& outward, double gap) {
        if (outward.dot(ray.direction) >= 0 || std::abs(gap) >= nearest) return;
        nearest = std::abs(gap);
        normal = outward;
    };
    for (int axis = 0; axis < 3; ++axis) {
        if (bar != nullptr && axis != bar->axis) continue;
        consider(Vec3::Unit(axis), ray.origin[axis] - box.max()[axis]);
        consider(-Vec3::Unit(axis), ray.origin[axis] - box.min()[axis]);
    }
    if (bar != nullptr) {
        const Vec3 offset = across(*bar, ray.origin - bar->base);
        consider(offset.normalized(), offset.norm() - bar->diameter / 2);
    }
    return normal;
}

}  // namespace millfield
