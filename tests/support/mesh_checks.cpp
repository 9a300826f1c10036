#include "tests/support/mesh_checks.hpp"

#include <map>
#include <set>

#include "octree/tracer.hpp"

namespace millfield::test {

std::string manifold_error_of(const TriangleMesh& mesh) {
    std::set<std::array<float, 3>> positions;
    for (const Eigen::Vector3f& at : mesh.vertices) {
        if (!at.allFinite()) return "a vertex is not finite";
        if (!positions.insert({at.x(), at.y(), at.z()}).second) return "two vertices are equal";
    }
    // For each vertex, this maps each neighbour to the next one anticlockwise.
    std::vector<std::map<std::uint32_t, std::uint32_t>> rings(mesh.vertices.size());
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        if (area_vector(mesh.corners_of(i)).isZero(0)) return "a triangle has no area";
        const auto& corners = mesh.triangles[i];
        for (std::size_t k = 0; k < 3; ++k) {
            if (!rings[corners[k]].emplace(corners[(k + 1) % 3], corners[(k + 2) % 3]).second)
                return "an edge is used twice in one direction";
        }
    }
    for (auto& ring : rings) {
        if (ring.size() < 3) return "a vertex has fewer than three triangles";
        const std::uint32_t first = ring.begin()->first;
        std::uint32_t at = first;
        while (auto step = ring.extract(at)) at = step.mapped();
        if (at != first) return "an edge is open";
        if (!ring.empty()) return "two fans meet at a vertex";
    }
    return "";
}

long euler_number(const TriangleMesh& mesh) {
    return std::ssize(mesh.vertices) - std::ssize(mesh.triangles) / 2;
}

Mesh as_solid(const TriangleMesh& mesh) {
    std::vector<Triangle> triangles(mesh.triangles.size());
    for (std::size_t i = 0; i < triangles.size(); ++i) triangles[i] = mesh.corners_of(i);
    return Mesh(std::move(triangles));
}

std::vector<Vec3> surface_points_off_mesh(const Workpiece& part, const TriangleMesh& mesh,
                                          double tolerance, Rng& rng, int rays) {
    const Mesh solid = as_solid(mesh);
    Tracer tracer(part);
    std::vector<Vec3> outliers;
    for (int i = 0; i < rays; ++i) {
        const std::optional<Hit> hit =
            tracer.first_hit({rng.within(part.bounds()), rng.direction()});
        if (!hit || hit->distance == 0) continue;
        // A line along the normal settles most points. The rest are compared with every triangle.
        bool near = std::ranges::any_of(
            solid.crossings({hit->point, hit->normal}),
            [&](const MeshCrossing& crossing) { return std::abs(crossing.distance) <= tolerance; });
        for (std::size_t k = 0; k < mesh.triangles.size() && !near; ++k)
            near = squared_distance(hit->point, mesh.corners_of(k)) <= tolerance * tolerance;
        if (!near) outliers.push_back(hit->point);
    }
    return outliers;
}

std::vector<Vec3> mesh_points_off_surface(const Workpiece& part, const TriangleMesh& mesh,
                                          double tolerance, Rng& rng, int samples) {
    constexpr int max_directions = 2000;
    Tracer tracer(part);
    std::vector<Vec3> outliers;
    for (int i = 0; i < samples; ++i) {
        const Triangle triangle =
            mesh.corners_of(rng.below(static_cast<int>(mesh.triangles.size())));
        const auto& [a, b, c] = triangle;
        const Vec3 point = a + std::sqrt(rng.between(0, 1)) * (b - a + rng.between(0, 1) * (c - b));
        Vec3 direction = area_vector(triangle).normalized();
        bool near = false;
        for (int tried = 0; tried < max_directions && !near; ++tried, direction = rng.direction()) {
            const std::optional<Hit> hit =
                tracer.first_hit({point + tolerance * direction, -direction}, 2 * tolerance);
            near = hit && (hit->distance > 0 || !tracer.is_material(point));
        }
        if (!near) outliers.push_back(point);
    }
    return outliers;
}

}  // namespace millfield::test
