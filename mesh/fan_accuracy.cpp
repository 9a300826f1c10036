#include "mesh/fan_accuracy.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// A triangle narrower than this fraction of the accuracy has no reliable normal.
constexpr double sliver_fraction = 0.01;
/// On a curved face, a triangle's interior can be this many times as far from the surface as the
/// middles of its edges.
constexpr double interior_error_factor = 4.0 / 3;

/// The unit normal, or zero for a sliver.
Vec3 normal_of(const Triangle& triangle, const PartQueries& queries) {
    if (width_of(triangle) < sliver_fraction * queries.accuracy()) return Vec3::Zero();
    return area_vector(triangle).normalized();
}

/// Whether the surface is within the accuracy of the middle of each of the fan's edges.
bool edges_are_near_surface(const TriangleFan& fan, PartQueries& queries) {
    Vec3 previous_normal = normal_of(fan.triangle(fan.rim.size() - 1), queries);
    for (std::size_t i = 0; i < fan.rim.size(); ++i) {
        const Triangle triangle = fan.triangle(i);
        const auto& [centre, from, to] = triangle;
        const Vec3 normal = normal_of(triangle, queries);
        // An edge from the centre may run along a crease, which a ray along either face's normal
        // would only graze.
        const Vec3 spoke_normal = (std::exchange(previous_normal, normal) + normal).normalized();
        if (normal.isZero(0)) continue;
        if (!queries.surface_near((from + to) / 2, normal, queries.accuracy()) ||
            spoke_normal.isZero(0) ||
            !queries.surface_near((centre + from) / 2, spoke_normal, queries.accuracy())) {
            return false;
        }
    }
    return true;
}

/// Whether a sweep's field is below `-depth` anywhere on a triangle, by the cutting-plane method. A
/// convex field lies above its tangent planes, so a sample at the middle of the remaining polygon
/// rules out about half of it or more.
bool penetrates(SweepId sweep, const Triangle& triangle, double depth, PartQueries& queries) {
    constexpr int max_cuts = 30;
    // Accepting a little less than the depth ends the search where the field only just reaches it.
    constexpr double accepted_fraction = 0.9;
    std::vector<Vec3> polygon(triangle.begin(), triangle.end());
    std::vector<Vec3> clipped;
    for (int cut = 0; cut < max_cuts && !polygon.empty(); ++cut) {
        Vec3 middle = Vec3::Zero();
        for (const Vec3& corner : polygon) middle += corner / static_cast<double>(polygon.size());
        const FieldSample sample = queries.field(sweep, middle, -depth);
        if (sample.value < -accepted_fraction * depth) return true;
        const auto excess = [&](const Vec3& point) {
            return sample.value + sample.gradient.dot(point - middle) + depth;
        };
        clipped.clear();
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Vec3& from = polygon[i];
            const Vec3& to = polygon[(i + 1) % polygon.size()];
            const double here = excess(from);
            const double there = excess(to);
            if (here < 0) clipped.push_back(from);
            if ((here < 0) != (there < 0))
                clipped.emplace_back(from + here / (here - there) * (to - from));
        }
        polygon.swap(clipped);
    }
    return false;
}

/// The same test for a whole fan. One tangent plane, at the centre, rules out most triangles.
bool penetrates(SweepId sweep, const TriangleFan& fan, double depth, PartQueries& queries) {
    const FieldSample sample = queries.field(sweep, fan.centre, -depth);
    const auto is_clear = [&](const Vec3& point) {
        return sample.value + sample.gradient.dot(point - fan.centre) >= -depth;
    };
    for (std::size_t i = 0; i < fan.rim.size(); ++i) {
        const Triangle triangle = fan.triangle(i);
        if (!std::ranges::all_of(triangle, is_clear) && penetrates(sweep, triangle, depth, queries))
            return true;
    }
    return false;
}

/// Searches for material that stands more than `limit` above a triangle. It bisects the triangle
/// until each piece either lies on uncut stock, or has all its corners at one sweep, which by
/// convexity has then cleared the whole piece.
class ExcessSearch {
public:
    ExcessSearch(PartQueries& queries, double limit) : queries_(queries), limit_(limit) {}

    bool is_clear_above(Triangle triangle, const Vec3& normal) {
        const auto contains_triangle = [&](SweepId id) {
            return std::ranges::all_of(triangle, [&](const Vec3& corner) {
                return queries_.field(id, corner, limit_).value <= limit_;
            });
        };
        if (std::any_of(recent_sweeps_.rbegin(), recent_sweeps_.rend(), contains_triangle))
            return true;
        const std::optional<Hit> hit = queries_.surface_near(centroid(triangle), normal, limit_);
        if (!hit) return !queries_.is_material(centroid(triangle) + limit_ * normal);
        if (!hit->sweep) return true;
        if (std::ranges::find(recent_sweeps_, *hit->sweep) == recent_sweeps_.end()) {
            if (recent_sweeps_.size() == max_recent_sweeps)
                recent_sweeps_.erase(recent_sweeps_.begin());
            recent_sweeps_.push_back(*hit->sweep);
            if (contains_triangle(*hit->sweep)) return true;
        }
        auto& [a, b, c] = triangle;
        if ((b - c).squaredNorm() > (a - b).squaredNorm()) std::swap(a, c);
        if ((a - c).squaredNorm() > (a - b).squaredNorm()) std::swap(b, c);
        if ((a - b).norm() < 2 * limit_) return true;
        const Vec3 middle = (a + b) / 2;
        return is_clear_above({a, middle, c}, normal) && is_clear_above({middle, b, c}, normal);
    }

private:
    /// With fewer, triangles on overlapping passes are bisected needlessly. Each one more costs an
    /// evaluation of its field for every piece.
    static constexpr std::size_t max_recent_sweeps = 4;

    PartQueries& queries_;
    double limit_;
    /// The sweeps that were last found to make the surface here, oldest first.
    std::vector<SweepId> recent_sweeps_;
};

}  // namespace

bool follows_surface(const TriangleFan& fan, std::span<const SweepId> sweeps, double cube_side,
                     PartQueries& queries) {
    if (!edges_are_near_surface(fan, queries)) return false;
    const double limit = interior_error_factor * queries.accuracy();
    bool needs_search = false;
    for (const SweepId id : sweeps) {
        const Profile& profile = queries.sweeps()[id].profile;
        // The rays are half a cube apart, and a tool with a large corner radius cannot dip far
        // between them.
        if (cube_side * cube_side < 16 * profile.corner_radius * limit) continue;
        needs_search = true;
        // The field is the distance to the tool's flank, so a pointed tool's tip goes deeper than
        // its field shows.
        const bool is_pointed =
            profile.flank_sin > 0 && profile.core_radius + profile.corner_radius < limit;
        if (penetrates(id, fan, is_pointed ? limit * profile.flank_sin : limit, queries))
            return false;
    }
    ExcessSearch excess_search(queries, limit);
    for (std::size_t i = 0; needs_search && i < fan.rim.size(); ++i) {
        const Vec3 normal = normal_of(fan.triangle(i), queries);
        if (!normal.isZero(0) && !excess_search.is_clear_above(fan.triangle(i), normal))
            return false;
    }
    return true;
}

}  // namespace millfield
