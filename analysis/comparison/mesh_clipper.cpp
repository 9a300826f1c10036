#include "analysis/comparison/mesh_clipper.hpp"

#include <algorithm>

#include "core/geometry/box_tree.hpp"

namespace millfield {
namespace {

Vec3 facing(const Triangle& triangle, MeshSide side) {
    return static_cast<double>(side) * area_vector(triangle).normalized();
}

}  // namespace

/// The lowest point within a candidate of the surface, once that has been lifted.
struct MeshTrimmer::Dip {
    double height = 0;
    const Triangle* triangle = nullptr;
    /// Before lifting.
    Vec3 point = Vec3::Zero();
    std::size_t triangles_seen = 0;
};

/// Two balls that hold no surface and overlap are on the same side of it.
bool MeshTrimmer::contains(const Vec3& point, double clearance) const {
    const bool overlap = (point - last_.point).norm() + film < std::abs(last_.distance) + clearance;
    return overlap ? last_.distance < 0 : mesh_.contains(point);
}

double MeshTrimmer::depth_at(const Vec3& point, MeshSide side) {
    if (point == remembered_.point) last_ = remembered_;
    if (point != last_.point) {
        const NearestPoint nearest = mesh_.nearest_to(point, last_.nearest.triangle);
        const double clearance = (point - nearest.point).norm();
        last_ = {point, nearest, contains(point, clearance) ? -clearance : clearance};
    }
    return static_cast<double>(side) * last_.distance;
}

MeshTrimmer::Dip MeshTrimmer::lowest_dip(const Polytope& shape, const Vec3& up,
                                         double level) const {
    const Span heights = shape.range_of({up, 0});
    const Vec3 lift = level * up;
    const Box box = shape.bounds().translated(-lift);
    Dip dip{.height = heights.to};
    mesh_.tree().visit_in(box, [&](std::size_t index) {
        const Triangle& triangle = mesh_.triangles()[index];
        const auto& [a, b, c] = triangle;
        ++dip.triangles_seen;
        if (std::min({up.dot(a), up.dot(b), up.dot(c)}) + level >= dip.height ||
            !box.intersects(Box(a).extend(b).extend(c)))
            return true;
        const std::optional<Vec3> lowest = shape.lowest_of({a + lift, b + lift, c + lift}, up);
        if (lowest && up.dot(*lowest) < dip.height)
            dip = {up.dot(*lowest), &triangle, *lowest - lift, dip.triangles_seen};
        return dip.height > heights.from + film / 10;
    });
    if (dip.triangle != nullptr && dip.height <= heights.from + film / 10) dip.height = -INFINITY;
    return dip;
}

/// The distance to one triangle is convex. This serves about edges and corners.
void MeshTrimmer::trim_by_nearest(Candidate& candidate, const Vec3& up, double level) const {
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return (corner - nearest_point(*last_.nearest.triangle, corner)).norm() - level;
    });
    candidate.carve(values, up);
}

/// The plane that stands on the line where the dip's triangle leaves the probe's tangent plane.
void MeshTrimmer::suggest_crease(Candidate& candidate, const Dip& dip, const Vec3& up,
                                 MeshSide side, double margin) const {
    const Vec3 normal = facing(*dip.triangle, side);
    const Vec3 downhill = normal - normal.dot(up) * up;
    if (const double slope = downhill.norm(); slope > 1e-9) {
        const double away = normal.dot(dip.point - last_.nearest.point) / slope - margin;
        candidate.suggest(downhill, last_.nearest.point + away / slope * downhill);
    }
    if (normal.dot(up) < 0) candidate.suggest(up, (dip.point + last_.nearest.point) / 2);
}

/// Lifts the surface. The part of the candidate below its lowest point there meets no triangle, so
/// is all on one side of it. If that is the other side, no point of that part is deeper than the
/// lift. On a plane this is exact, however many triangles make it.
MeshTrimmer::Dip MeshTrimmer::trim_below(Candidate& candidate, const Vec3& up, MeshSide side,
                                         double lift) const {
    Dip dip = lowest_dip(candidate.shape, up, lift);
    if (dip.height == -INFINITY || up.isZero()) return dip;
    const Vec3 bottom = std::ranges::min(candidate.shape.corners(), {},
                                         [&](const Vec3& corner) { return up.dot(corner); });
    const double room = dip.height - up.dot(bottom);
    const double rise = up.dot(candidate.probe - bottom);
    const Vec3 below = rise < 0.9 * room || dip.triangle == nullptr
                           ? candidate.probe
                           : Vec3(bottom + room / rise / 2 * (candidate.probe - bottom));
    if (contains(below - lift * up, 0) == (side == MeshSide::outside))
        dip.triangle == nullptr ? candidate.clear() : candidate.keep({-up, -dip.height});
    return dip;
}

std::size_t MeshTrimmer::trim(Candidate& candidate, MeshSide side, double level, double margin) {
    const double depth = depth_at(candidate.probe, side);
    if (depth + candidate.radius <= level) candidate.clear();
    if (candidate.shape.empty() || depth - candidate.radius > level) return 0;
    const Vec3 up = std::abs(depth) > film / 100
                        ? Vec3((candidate.probe - last_.nearest.point) / depth)
                        : facing(*last_.nearest.triangle, side);
    const Dip dip = trim_below(candidate, up, side, level);
    if (candidate.lost_probe || depth > level) return dip.triangles_seen;
    trim_by_nearest(candidate, depth < 0 ? Vec3(-up) : up, level);
    if (dip.triangle == nullptr || candidate.lost_probe) return dip.triangles_seen;
    // At an acute edge or in a thin wall, the lift itself brings the far face into the way.
    const Vec3 normal = facing(*dip.triangle, side);
    if (depth < 0 && normal.dot(up) < 0) {
        trim_below(candidate, up, side, 0);
        candidate.suggest(normal, dip.point - margin * normal);
    }
    suggest_crease(candidate, dip, up, side, margin);
    return dip.triangles_seen;
}

}  // namespace millfield
