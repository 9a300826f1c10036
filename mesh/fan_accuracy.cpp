#include "mesh/fan_accuracy.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// A triangle narrower than this share of the accuracy has no normal to speak of.
constexpr double sliver_share = 0.01;
/// Between the middles of its edges, a triangle gets this much farther from a curved face.
constexpr double between_probes = 4.0 / 3;

Vec3 normal_of(const Triangle& triangle, const Gauge& gauge) {
    if (width_of(triangle) < sliver_share * gauge.accuracy()) return Vec3::Zero();
    return area_vector(triangle).normalized();
}

bool passes_probes(const Patch& patch, Gauge& gauge) {
    Vec3 before = normal_of(patch.triangle(patch.rim.size() - 1), gauge);
    for (std::size_t i = 0; i < patch.rim.size(); ++i) {
        const Triangle triangle = patch.triangle(i);
        const auto& [hub, from, to] = triangle;
        const Vec3 normal = normal_of(triangle, gauge);
        // A spoke may run along a crease, which a ray square to either face would only graze.
        const Vec3 between = (std::exchange(before, normal) + normal).normalized();
        if (normal.isZero(0)) continue;
        if (!gauge.touch((from + to) / 2, normal, gauge.accuracy()) || between.isZero(0) ||
            !gauge.touch((hub + from) / 2, between, gauge.accuracy())) {
            return false;
        }
    }
    return true;
}

/// Whether the field is below `-depth` anywhere on a triangle. A convex field is above its tangent
/// planes, so each sample cuts away a part of the triangle, and about half of it at least.
bool digs_into(SweepId sweep, const Triangle& triangle, double depth, Gauge& gauge) {
    constexpr int most_cuts = 30;
    std::vector<Vec3> polygon(triangle.begin(), triangle.end());
    std::vector<Vec3> rest;
    for (int cut = 0; cut < most_cuts && !polygon.empty(); ++cut) {
        Vec3 middle = Vec3::Zero();
        for (const Vec3& corner : polygon) middle += corner / static_cast<double>(polygon.size());
        const FieldSample sample = gauge.field(sweep, middle, -depth);
        // The margin ends the search where the field only just reaches the depth.
        if (sample.value < -0.9 * depth) return true;
        const auto excess = [&](const Vec3& point) {
            return sample.value + sample.gradient.dot(point - middle) + depth;
        };
        rest.clear();
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Vec3& from = polygon[i];
            const Vec3& to = polygon[(i + 1) % polygon.size()];
            const double here = excess(from);
            const double there = excess(to);
            if (here < 0) rest.push_back(from);
            if ((here < 0) != (there < 0))
                rest.emplace_back(from + here / (here - there) * (to - from));
        }
        polygon.swap(rest);
    }
    return false;
}

bool digs_into(SweepId sweep, const Patch& patch, double depth, Gauge& gauge) {
    const FieldSample sample = gauge.field(sweep, patch.hub, -depth);
    const auto is_clear = [&](const Vec3& point) {
        return sample.value + sample.gradient.dot(point - patch.hub) >= -depth;
    };
    for (std::size_t i = 0; i < patch.rim.size(); ++i) {
        const Triangle triangle = patch.triangle(i);
        if (!std::ranges::all_of(triangle, is_clear) && digs_into(sweep, triangle, depth, gauge))
            return true;
    }
    return false;
}

/// Shows that no material stands on a triangle, by dividing it until each part has all its corners
/// at one convex sweep, or lies on the stock's own surface.
class Clearing {
public:
    Clearing(Gauge& gauge, double slack) : gauge_(gauge), slack_(slack) {}

    bool clears(Triangle triangle, const Vec3& normal) {
        const auto holds = [&](SweepId id) {
            return std::ranges::all_of(triangle, [&](const Vec3& corner) {
                return gauge_.field(id, corner, slack_).value <= slack_;
            });
        };
        if (std::any_of(makers_.rbegin(), makers_.rend(), holds)) return true;
        const std::optional<Hit> hit = gauge_.touch(centroid(triangle), normal, slack_);
        if (!hit) return !gauge_.is_material(centroid(triangle) + slack_ * normal);
        if (!hit->sweep) return true;
        if (std::ranges::find(makers_, *hit->sweep) == makers_.end()) {
            if (makers_.size() == remembered) makers_.erase(makers_.begin());
            makers_.push_back(*hit->sweep);
            if (holds(*hit->sweep)) return true;
        }
        auto& [a, b, c] = triangle;
        if ((b - c).squaredNorm() > (a - b).squaredNorm()) std::swap(a, c);
        if ((a - c).squaredNorm() > (a - b).squaredNorm()) std::swap(b, c);
        if ((a - b).norm() < 2 * slack_) return true;
        const Vec3 middle = (a + b) / 2;
        return clears({a, middle, c}, normal) && clears({middle, b, c}, normal);
    }

private:
    /// Fewer divide overlapping passes for nothing, and more cost a field each for every part.
    static constexpr std::size_t remembered = 4;

    Gauge& gauge_;
    double slack_;
    /// The sweeps that were last found to make surface here.
    std::vector<SweepId> makers_;
};

}  // namespace

bool follows_surface(const Patch& patch, std::span<const SweepId> sweeps, double cube_side,
                     Gauge& gauge) {
    if (!passes_probes(patch, gauge)) return false;
    const double slack = between_probes * gauge.accuracy();
    bool searched = false;
    for (const SweepId id : sweeps) {
        const Profile& profile = gauge.sweeps()[id].profile;
        // Probes are half a cube apart, and a well rounded tool cannot dip far between them.
        if (cube_side * cube_side < 16 * profile.corner_radius * slack) continue;
        searched = true;
        // A point goes deeper than its field, which is the distance to its flank.
        const bool pointed =
            profile.flank_sin > 0 && profile.core_radius + profile.corner_radius < slack;
        if (digs_into(id, patch, pointed ? slack * profile.flank_sin : slack, gauge)) return false;
    }
    Clearing clearing(gauge, slack);
    for (std::size_t i = 0; searched && i < patch.rim.size(); ++i) {
        const Vec3 normal = normal_of(patch.triangle(i), gauge);
        if (!normal.isZero(0) && !clearing.clears(patch.triangle(i), normal)) return false;
    }
    return true;
}

}  // namespace millfield
