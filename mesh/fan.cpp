#include "mesh/fan.hpp"

#include <Eigen/Eigenvalues>

namespace millfield {
namespace {

/// Planes fix a point only in directions where the squares of their normals sum to this. Less lets
/// the rounding of parallel planes throw it far off, and more loses creases of a degree or two.
constexpr double least_hold = 1e-4;

/// Tangent planes, and the point that is nearest to them all.
class Planes {
public:
    explicit Planes(Vec3 origin) : origin_(std::move(origin)) {}

    void add(const Vec3& point, const Vec3& normal) {
        squares_ += normal * normal.transpose();
        pull_ += normal * normal.dot(point - origin_);
        normals_ += normal;
    }

    /// Moves from the origin only in the `rank` directions that are held best. The ray leaves all
    /// the planes equally fast, so it points out of a corner however many samples each face has.
    [[nodiscard]] Ray meeting(int rank) const {
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
        solver.computeDirect(squares_);
        Ray ray{origin_, Vec3::Zero()};
        for (int i = 3 - rank; i < 3; ++i) {
            const double hold = solver.eigenvalues()[i];
            if (hold < least_hold) continue;
            const Vec3 way = solver.eigenvectors().col(i);
            ray.origin += way * (way.dot(pull_) / hold);
            ray.direction += way * (way.dot(normals_) / hold);
        }
        ray.direction.normalize();
        return ray;
    }

private:
    Vec3 origin_;
    Eigen::Matrix3d squares_ = Eigen::Matrix3d::Zero();
    Vec3 pull_ = Vec3::Zero();
    Vec3 normals_ = Vec3::Zero();
};

/// A point near `start` where three faces meet, or two, as `rank` says.
std::optional<Vec3> sharp_point(const Loop& loop, const Vec3& start, int rank, const Box& cube,
                                Gauge& gauge) {
    Planes rough(start);
    for (const Node& node : loop) rough.add(node.point, node.normal);
    const Vec3 guess = rough.meeting(rank).origin;
    if (cube.exteriorDistance(guess) > gauge.accuracy()) return std::nullopt;
    Planes close(guess);
    for (const Node& node : loop) {
        if (node.normal.isZero(0)) continue;
        const Vec3 back = crease_standoff * (node.point - guess);
        const std::optional<Hit> hit = gauge.touch(guess + back, node.normal, back.norm() / 2);
        close.add(hit ? hit->point : node.point, hit ? hit->normal : node.normal);
    }
    const auto [point, outward] = close.meeting(rank);
    if (cube.exteriorDistance(point) > gauge.accuracy()) return std::nullopt;
    if (!gauge.touch(point, outward, gauge.accuracy())) return std::nullopt;
    return point;
}

}  // namespace

Fit fit_patch(const Loop& loop, const Box& cube, Gauge& gauge) {
    Patch patch{Vec3::Zero(), {}};
    patch.rim.reserve(loop.size());
    Vec3 crease_sum = Vec3::Zero();
    int creases = 0;
    for (const Node& node : loop) {
        patch.rim.push_back({node.name, node.point});
        patch.hub += node.point / static_cast<double>(loop.size());
        if (node.kind != Node::Kind::crease) continue;
        crease_sum += node.point;
        ++creases;
    }
    std::optional<Vec3> hub;
    for (int rank = creases == 2 ? 2 : 3; creases > 0 && rank >= 2 && !hub; --rank)
        hub = sharp_point(loop, creases > 1 ? crease_sum / creases : patch.hub, rank, cube, gauge);
    if (!hub) {
        Vec3 area = Vec3::Zero();
        for (std::size_t i = 0; i < loop.size(); ++i) area += area_vector(patch.triangle(i));
        const double reach = std::sqrt(area.norm()) / 4 + gauge.accuracy();
        const Vec3 outward = area.isZero(0) ? loop[0].normal : area.normalized();
        if (const std::optional<Hit> hit = gauge.touch(patch.hub, outward, reach)) hub = hit->point;
    }
    patch.hub = hub.value_or(patch.hub);
    return {std::move(patch), hub.has_value()};
}

}  // namespace millfield
