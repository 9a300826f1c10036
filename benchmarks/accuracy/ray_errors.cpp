#include "benchmarks/accuracy/ray_errors.hpp"

#include <numeric>

#include "core/support/parallel.hpp"
#include "simulation/part.hpp"

namespace millfield::bench {
namespace {

/// How far to either side of a hit the true surface is looked for, in mm. It is a thousand times
/// the error that the manual allows, and thinner than nearly every rib between two cuts.
constexpr double search_distance = 1e-3;
/// This many halvings narrow the search to 0.0001 nm.
constexpr int bisections = 24;
/// The number of points along each ray, before its hit, that must be air.
constexpr int air_samples = 8;

/// The distances along a ray at which it is in the box. The ray must pass through it.
Span span_within(const Box& box, const Ray& ray) {
    Span span{0, INFINITY};
    for (int axis = 0; axis < 3; ++axis) {
        if (ray.direction[axis] == 0) continue;
        const double one = (box.min()[axis] - ray.origin[axis]) / ray.direction[axis];
        const double other = (box.max()[axis] - ray.origin[axis]) / ray.direction[axis];
        span = {std::max(span.from, std::min(one, other)), std::min(span.to, std::max(one, other))};
    }
    return span;
}

/// Whether evenly spaced points within a stretch of the ray are all air.
bool is_air_along(const MaterialOracle& oracle, const Ray& ray, Span span) {
    if (span.to - span.from < search_distance) return true;
    for (int i = 0; i < air_samples; ++i) {
        if (oracle.is_material(ray.at(std::lerp(span.from, span.to, (i + 0.5) / air_samples))))
            return false;
    }
    return true;
}

/// The distance from a hit to the true surface along its normal, or none if no surface is near.
std::optional<double> surface_error_of(const SurfacePoint& hit, const MaterialOracle& oracle) {
    const Ray outwards{hit.point, hit.normal};
    Span bracket{-search_distance, search_distance};
    // Only the few moves that remove the outer end are searched. All moves then confirm the result.
    const MaterialOracle nearby = oracle.removing(outwards.at(bracket.to));
    if (nearby.is_material(outwards.at(bracket.to))) return std::nullopt;
    for (int i = 0; i < bisections; ++i) {
        const double middle = std::midpoint(bracket.from, bracket.to);
        (nearby.is_material(outwards.at(middle)) ? bracket.from : bracket.to) = middle;
    }
    if (!oracle.is_material(outwards.at(bracket.from))) return std::nullopt;
    return std::max(std::abs(bracket.from), std::abs(bracket.to));
}

RayErrors errors_of_ray(const Ray& ray, const std::optional<SurfacePoint>& hit, const Box& bounds,
                        const MaterialOracle& oracle) {
    Span in_air = span_within(bounds, ray);
    if (hit) in_air.to = hit->distance;
    const std::optional<double> error = hit ? surface_error_of(*hit, oracle) : 0.0;
    return {.milled_hits = hit && hit->made_by ? 1U : 0U,
            .wrong = error && is_air_along(oracle, ray, in_air) ? 0U : 1U,
            .worst = error.value_or(0)};
}

}  // namespace

void RayErrors::add(const RayErrors& other) {
    milled_hits += other.milled_hits;
    wrong += other.wrong;
    worst = std::max(worst, other.worst);
}

RayErrors ray_errors_of(const Workpiece& part, const MaterialOracle& oracle, int count,
                        test::Rng& rng) {
    std::vector<Ray> rays(count);
    for (Ray& ray : rays) ray = rng.ray_into(part.bounds());
    const std::vector<std::optional<SurfacePoint>> hits = probe(part, rays, Progress());
    std::vector<RayErrors> each(rays.size());
    parallel_for(rays.size(), [&](std::size_t i) {
        each[i] = errors_of_ray(rays[i], hits[i], part.bounds(), oracle);
    });
    RayErrors all;
    for (const RayErrors& errors : each) all.add(errors);
    return all;
}

}  // namespace millfield::bench
