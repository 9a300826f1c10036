#include "mesh/fan.hpp"

#include <Eigen/Eigenvalues>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The planes constrain a point along a direction only if the squares of their unit normals'
/// components along it sum to this. A lower value lets rounding in parallel planes throw the point
/// far off, and a higher one loses creases of a degree or two.
constexpr double min_eigenvalue = 1e-4;

/// The sum of the squared distances from a point to some tangent planes. Its minimum is where the
/// planes meet.
class QuadricError {
public:
    explicit QuadricError(Vec3 origin) : origin_(std::move(origin)) {}

    void add(const Vec3& point, const Vec3& normal) {
        normal_products_ += normal * normal.transpose();
        weighted_offsets_ += normal * normal.dot(point - origin_);
        normal_sum_ += normal;
    }

    /// Finds the minimum, moving from the origin only along the `rank` best constrained directions:
    /// 3 for a corner, and 2 for a crease. The returned ray starts there, and leaves all the planes
    /// equally fast, so it points out of a corner however many samples each face has.
    [[nodiscard]] Ray minimum(int rank) const {
        MILLFIELD_ASSERT(rank == 2 || rank == 3);
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
        solver.computeDirect(normal_products_);
        Ray ray{origin_, Vec3::Zero()};
        for (int i = 3 - rank; i < 3; ++i) {
            const double eigenvalue = solver.eigenvalues()[i];
            if (eigenvalue < min_eigenvalue) continue;
            const Vec3 eigenvector = solver.eigenvectors().col(i);
            ray.origin += eigenvector * (eigenvector.dot(weighted_offsets_) / eigenvalue);
            ray.direction += eigenvector * (eigenvector.dot(normal_sum_) / eigenvalue);
        }
        ray.direction.normalize();
        return ray;
    }

private:
    Vec3 origin_;
    Eigen::Matrix3d normal_products_ = Eigen::Matrix3d::Zero();
    Vec3 weighted_offsets_ = Vec3::Zero();
    Vec3 normal_sum_ = Vec3::Zero();
};

/// Finds a point of the surface near `start` where `rank` faces meet. The loop's tangent planes
/// give a first guess, and planes that are sampled nearer to that guess refine it.
std::optional<Vec3> sharp_point(const Loop& loop, const Vec3& start, int rank, const Box& cube,
                                PartQueries& queries) {
    QuadricError rough(start);
    for (const LoopVertex& vertex : loop) rough.add(vertex.point, vertex.normal);
    const Vec3 guess = rough.minimum(rank).origin;
    if (cube.exteriorDistance(guess) > queries.accuracy()) return std::nullopt;
    QuadricError refined(guess);
    for (const LoopVertex& vertex : loop) {
        if (vertex.normal.isZero(0)) continue;
        const Vec3 back = crease_sample_fraction * (vertex.point - guess);
        const std::optional<Hit> hit =
            queries.surface_near(guess + back, vertex.normal, back.norm() / 2);
        refined.add(hit ? hit->point : vertex.point, hit ? hit->normal : vertex.normal);
    }
    const auto [point, outward] = refined.minimum(rank);
    if (cube.exteriorDistance(point) > queries.accuracy()) return std::nullopt;
    if (!queries.surface_near(point, outward, queries.accuracy())) return std::nullopt;
    return point;
}

}  // namespace

FittedFan fit_fan(const Loop& loop, const Box& cube, PartQueries& queries) {
    TriangleFan fan{Vec3::Zero(), {}};
    fan.rim.reserve(loop.size());
    Vec3 crease_sum = Vec3::Zero();
    int creases = 0;
    for (const LoopVertex& vertex : loop) {
        fan.rim.push_back({vertex.key, vertex.point});
        fan.centre += vertex.point / static_cast<double>(loop.size());
        if (vertex.kind != LoopVertex::Kind::crease) continue;
        crease_sum += vertex.point;
        ++creases;
    }
    // Two crease vertices mean that one crease runs through the cube. Any other number suggests a
    // corner, so that is tried first.
    std::optional<Vec3> centre;
    for (int rank = creases == 2 ? 2 : 3; creases > 0 && rank >= 2 && !centre; --rank)
        centre =
            sharp_point(loop, creases > 1 ? crease_sum / creases : fan.centre, rank, cube, queries);
    if (!centre) {
        Vec3 area = Vec3::Zero();
        for (std::size_t i = 0; i < loop.size(); ++i) area += area_vector(fan.triangle(i));
        const double reach = std::sqrt(area.norm()) / 4 + queries.accuracy();
        const Vec3 outward = area.isZero(0) ? loop[0].normal : area.normalized();
        if (const std::optional<Hit> hit = queries.surface_near(fan.centre, outward, reach))
            centre = hit->point;
    }
    fan.centre = centre.value_or(fan.centre);
    return {std::move(fan), centre.has_value()};
}

}  // namespace millfield
