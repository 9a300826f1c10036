#include "analysis/comparison/mesh_clipper.hpp"

#include <algorithm>

#include "core/geometry/box_tree.hpp"

namespace millfield {
namespace {

/// Two faces whose angle has a smaller sine are parallel, and meet in no crease.
constexpr double min_crease_slope = 1e-9;
/// A thinner slice, in mm, is not worth clipping from the bottom of a candidate.
constexpr double min_clipped_height = boundary_margin / 10;
/// The centre shows which side a slice is on only if it is within this fraction of the slice's
/// height, and so well clear of the surface.
constexpr double max_rise_fraction = 0.9;

/// The triangle's unit normal that points to one side of the mesh.
Vec3 normal_towards(const Triangle& triangle, MeshSide side) {
    return static_cast<double>(side) * area_vector(triangle).normalized();
}

}  // namespace

/// The lowest point within a candidate of the surface, once the surface has been lifted along `up`.
struct MeshClipper::LowestPoint {
    /// It is minus infinity if the surface reaches the candidate's bottom.
    double height = 0;
    /// It is null if the lifted surface misses the candidate.
    const Triangle* triangle = nullptr;
    /// The point as it was before the lift.
    Vec3 point = Vec3::Zero();
    std::size_t triangles_seen = 0;
};

/// Two balls that overlap and hold no surface are on the same side of it, which often spares a ray.
bool MeshClipper::contains(const Vec3& point, double clearance) const {
    const bool overlap =
        (point - last_.point).norm() + boundary_margin < std::abs(last_.distance) + clearance;
    return overlap ? last_.distance < 0 : mesh_.contains(point);
}

double MeshClipper::depth_at(const Vec3& point, MeshSide side) {
    if (point == remembered_.point) last_ = remembered_;
    if (point != last_.point) {
        const NearestPoint nearest = mesh_.nearest_to(point, last_.nearest.triangle);
        const double clearance = (point - nearest.point).norm();
        last_ = {point, nearest, contains(point, clearance) ? -clearance : clearance};
    }
    return static_cast<double>(side) * last_.distance;
}

MeshClipper::LowestPoint MeshClipper::lowest_point_in(const Polytope& shape, const Vec3& up,
                                                      double level) const {
    const Span heights = shape.range_of({up, 0});
    const Vec3 lift = level * up;
    const Box box = shape.bounds().translated(-lift);
    LowestPoint low{.height = heights.to};
    mesh_.tree().visit_in(box, [&](std::size_t index) {
        const Triangle& triangle = mesh_.triangles()[index];
        const auto& [a, b, c] = triangle;
        ++low.triangles_seen;
        if (std::min({up.dot(a), up.dot(b), up.dot(c)}) + level >= low.height ||
            !box.intersects(Box(a).extend(b).extend(c)))
            return true;
        const std::optional<Vec3> lowest = shape.lowest_of({a + lift, b + lift, c + lift}, up);
        if (lowest && up.dot(*lowest) < low.height)
            low = {up.dot(*lowest), &triangle, *lowest - lift, low.triangles_seen};
        return low.height > heights.from + min_clipped_height;
    });
    if (low.triangle != nullptr && low.height <= heights.from + min_clipped_height)
        low.height = -INFINITY;
    return low;
}

/// Clips by the distance to the nearest triangle alone, which is convex. This serves about edges
/// and corners.
void MeshClipper::clip_by_nearest(CandidateVolume& candidate, const Vec3& up, double level) const {
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return (corner - nearest_point(*last_.nearest.triangle, corner)).norm() - level;
    });
    candidate.remove_negative(values, up);
}

/// Suggests a split along the line where the low triangle's plane meets the tangent plane under the
/// centre.
void MeshClipper::suggest_crease(CandidateVolume& candidate, const LowestPoint& low, const Vec3& up,
                                 MeshSide side, double margin) const {
    const Vec3 normal = normal_towards(*low.triangle, side);
    const Vec3 downhill = normal - normal.dot(up) * up;
    if (const double slope = downhill.norm(); slope > min_crease_slope) {
        const double away = normal.dot(low.point - last_.nearest.point) / slope - margin;
        candidate.suggest(downhill, last_.nearest.point + away / slope * downhill);
    }
    if (normal.dot(up) < 0) candidate.suggest(up, (low.point + last_.nearest.point) / 2);
}

/// Lifts the surface by `lift` along `up`. The slice of the candidate below the lowest lifted point
/// meets no triangle, so it is all on one side of the lifted surface. If that is not `side`, none
/// of its points is deeper than the lift, and it is removed. On a plane this is exact, however many
/// triangles make it.
MeshClipper::LowestPoint MeshClipper::clip_below(CandidateVolume& candidate, const Vec3& up,
                                                 MeshSide side, double lift) const {
    LowestPoint low = lowest_point_in(candidate.shape, up, lift);
    if (low.height == -INFINITY || up.isZero()) return low;
    const Vec3 bottom = std::ranges::min(candidate.shape.corners(), {},
                                         [&](const Vec3& corner) { return up.dot(corner); });
    const double room = low.height - up.dot(bottom);
    const double rise = up.dot(candidate.centre - bottom);
    const Vec3 below = rise < max_rise_fraction * room || low.triangle == nullptr
                           ? candidate.centre
                           : Vec3(bottom + room / rise / 2 * (candidate.centre - bottom));
    if (contains(below - lift * up, 0) == (side == MeshSide::outside))
        low.triangle == nullptr ? candidate.clear() : candidate.keep({-up, -low.height});
    return low;
}

std::size_t MeshClipper::clip(CandidateVolume& candidate, MeshSide side, double level,
                              double margin) {
    const double depth = depth_at(candidate.centre, side);
    if (depth + candidate.radius <= level) candidate.clear();
    if (candidate.shape.empty() || depth - candidate.radius > level) return 0;
    const Vec3 up = std::abs(depth) > negligible_distance
                        ? Vec3((candidate.centre - last_.nearest.point) / depth)
                        : normal_towards(*last_.nearest.triangle, side);
    const LowestPoint low = clip_below(candidate, up, side, level);
    if (candidate.lost_centre || depth > level) return low.triangles_seen;
    clip_by_nearest(candidate, depth < 0 ? Vec3(-up) : up, level);
    if (low.triangle == nullptr || candidate.lost_centre) return low.triangles_seen;
    // At an acute edge or in a thin wall, the lift itself brings the far face into the way.
    const Vec3 normal = normal_towards(*low.triangle, side);
    if (depth < 0 && normal.dot(up) < 0) {
        clip_below(candidate, up, side, 0);
        candidate.suggest(normal, low.point - margin * normal);
    }
    suggest_crease(candidate, low, up, side, margin);
    return low.triangles_seen;
}

}  // namespace millfield
