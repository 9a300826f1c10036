#include "mesh/error_sampling.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// Whether the surface passes within `limit` of a point. Beside a ridge a ray along the normal may
/// miss it, so rays along the axes follow.
bool is_near_surface(const Vec3& point, const Vec3& normal, double limit, PartQueries& queries) {
    if (queries.surface_near(point, normal, limit)) return true;
    return std::ranges::any_of(std::array{0, 1, 2, 3, 4, 5}, [&](int i) {
        return queries.surface_near(point, (i < 3 ? 1 : -1) * Vec3::Unit(i % 3), limit).has_value();
    });
}

}  // namespace

// The samples lie in rows that are parallel to the longest edge.
std::optional<Vec3> find_error_by_sampling(Simplex simplex, double limit, double spacing,
                                           PartQueries& queries) {
    Vec3 normal = Vec3::Zero();
    for (const SurfaceVertex* corner : simplex) normal += corner->sum_of_normals();
    normal = normal.isZero(0) ? simplex[0]->normal() : normal.normalized();
    Vec3 from = simplex[0]->point;
    Vec3 to = simplex[1]->point;
    Vec3 apex = simplex.back()->point;
    if ((apex - from).squaredNorm() > (to - from).squaredNorm()) std::swap(to, apex);
    if ((apex - to).squaredNorm() > (to - from).squaredNorm()) std::swap(from, apex);
    const double height = (apex - from).cross((to - from).normalized()).norm();
    const int rows = 1 + static_cast<int>(height / spacing);
    for (int row = 0; row < rows; ++row) {
        const double up = static_cast<double>(row) / rows;
        const Vec3 start = from + up * (apex - from);
        const Vec3 along = (1 - up) * (to - from);
        const int gaps = 1 + static_cast<int>(along.norm() / spacing);
        // The first row ends on vertices, and the others on edges.
        const int skipped = row == 0 ? 1 : 0;
        for (int i = skipped; i <= gaps - skipped; ++i) {
            Vec3 point = start + static_cast<double>(i) / gaps * along;
            if (!is_near_surface(point, normal, limit, queries)) return point;
        }
    }
    return std::nullopt;
}

}  // namespace millfield
