#include "benchmarks/design.hpp"

#include <unordered_map>

#include "octree/tracer.hpp"
#include "simulation/exports.hpp"

namespace millfield::bench {
namespace {

/// Divides each triangle into four. The new vertices are moved on to the part's surface, so that
/// the four do not share a plane.
TriangleMesh subdivided(const TriangleMesh& coarse, const Workpiece& part, double tolerance) {
    TriangleMesh fine{coarse.vertices, {}};
    std::unordered_map<std::uint64_t, std::uint32_t> middles;
    Tracer tracer(part);
    for (std::size_t i = 0; i < coarse.triangles.size(); ++i) {
        const Triangle triangle = coarse.corners_of(i);
        const Vec3 normal = area_vector(triangle).normalized();
        const auto middle_after = [&](std::size_t corner) {
            const std::size_t next = (corner + 1) % 3;
            const auto [low, high] =
                std::minmax(coarse.triangles[i][corner], coarse.triangles[i][next]);
            const auto [entry, is_new] =
                middles.try_emplace(std::uint64_t{low} << 32U | high, fine.vertices.size());
            if (!is_new) return entry->second;
            const Vec3 middle = (triangle[corner] + triangle[next]) / 2;
            const std::optional<Hit> hit =
                tracer.first_hit({middle + tolerance * normal, -normal}, 2 * tolerance);
            fine.vertices.emplace_back(
                (hit && hit->distance > 0 ? hit->point : middle).cast<float>());
            return entry->second;
        };
        const auto [a, b, c] = coarse.triangles[i];
        const std::array<std::uint32_t, 3> m{middle_after(0), middle_after(1), middle_after(2)};
        fine.triangles.insert(fine.triangles.end(),
                              {{a, m[0], m[2]}, {b, m[1], m[0]}, {c, m[2], m[1]}, m});
    }
    return fine;
}

}  // namespace

TriangleMesh design_of(const Workpiece& part, double tolerance) {
    Progress progress;
    return subdivided(mesh_of(part, tolerance, progress), part, tolerance);
}

}  // namespace millfield::bench
