#include "core/geometry/mesh.hpp"

#include <algorithm>
#include <optional>

#include "core/geometry/box_tree.hpp"

namespace millfield {
namespace {

/// Boxes are grown by this, so that rounding hides no triangle from a query.
constexpr double margin = 1e-6;

Box box_of(const Triangle& triangle) {
    return grown(Box(triangle[0]).extend(triangle[1]).extend(triangle[2]), margin);
}

/// On which side of the edge the origin lies. Two triangles that share the edge compute the very
/// same products, so they cannot disagree. On the edge, the origin is taken to be a little aside.
bool is_left_of(Eigen::Vector2d from, Eigen::Vector2d to) {
    const bool reversed = std::pair(to.y(), from.x()) < std::pair(from.y(), to.x());
    if (reversed) std::swap(from, to);
    return (from.x() * to.y() > from.y() * to.x()) != reversed;
}

/// Projects along a line.
using LineView = Eigen::Matrix<double, 2, 3>;

LineView view_along(const Vec3& direction) {
    const Vec3 side = direction.unitOrthogonal();
    return (LineView() << side.transpose(), direction.cross(side).transpose()).finished();
}

std::optional<MeshCrossing> crossing_of(const Triangle& triangle, const Ray& line,
                                        const LineView& view) {
    std::array<Eigen::Vector2d, 3> seen;
    for (std::size_t i = 0; i < 3; ++i) seen[i] = view * (triangle[i] - line.origin);
    const bool left = is_left_of(seen[0], seen[1]);
    if (is_left_of(seen[1], seen[2]) != left || is_left_of(seen[2], seen[0]) != left)
        return std::nullopt;
    const Vec3 normal = area_vector(triangle);
    const auto along = [&](const Vec3& point) { return line.direction.dot(point - line.origin); };
    const auto [nearest, farthest] =
        std::minmax({along(triangle[0]), along(triangle[1]), along(triangle[2])});
    const double pace = normal.dot(line.direction);
    const double distance = pace != 0 ? normal.dot(triangle[0] - line.origin) / pace : nearest;
    return MeshCrossing{std::clamp(distance, nearest, farthest), normal, !left};
}

bool may_pass_through(const Triangle& triangle, const Box& box) {
    if (!box.intersects(box_of(triangle))) return false;
    const Vec3 normal = area_vector(triangle).normalized();
    const double reach = normal.cwiseAbs().dot(box.sizes()) / 2 + margin;
    return std::abs(normal.dot(box.center() - triangle[0])) <= reach;
}

}  // namespace

Vec3 nearest_point(const Triangle& triangle, const Vec3& point) {
    const Vec3 normal = area_vector(triangle);
    // The normal of a sliver is all rounding, and its edges are all that there is of it.
    const bool sliver = normal.squaredNorm() <= 1e-20 * (triangle[1] - triangle[0]).squaredNorm() *
                                                    (triangle[2] - triangle[0]).squaredNorm();
    double least = INFINITY;
    Vec3 away = Vec3::Zero();
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec3 side = triangle[i == 2 ? 0 : i + 1] - triangle[i];
        const Vec3 offset = point - triangle[i];
        if (!sliver && side.cross(offset).dot(normal) > 0) continue;
        const double length2 = side.squaredNorm();
        const double along = length2 > 0 ? std::clamp(offset.dot(side) / length2, 0.0, 1.0) : 0;
        const Vec3 rest = offset - along * side;
        if (rest.squaredNorm() >= least) continue;
        least = rest.squaredNorm();
        away = rest;
    }
    if (least < INFINITY) return point - away;
    return point - normal.dot(point - triangle[0]) / normal.squaredNorm() * normal;
}

struct Mesh::Index {
    std::vector<Triangle> triangles;
    BoxTree tree;
    Box bounds;
    double volume = 0;
};

Mesh::Mesh(std::vector<Triangle> triangles) {
    auto index = std::make_shared<Index>();
    for (const Triangle& triangle : triangles) {
        for (const Vec3& corner : triangle) index->bounds.extend(corner);
        index->volume += area_vector(triangle).dot(triangle[0] - triangles[0][0]) / 6;
    }
    if (index->volume < 0) {
        for (Triangle& triangle : triangles) std::swap(triangle[1], triangle[2]);
        index->volume = -index->volume;
    }
    index->tree = BoxTree(triangles.size(), [&](std::size_t i) { return box_of(triangles[i]); });
    index->triangles = std::move(triangles);
    index_ = std::move(index);
}

const Box& Mesh::bounds() const {
    return index_->bounds;
}

double Mesh::volume() const {
    return index_->volume;
}

std::size_t Mesh::triangle_count() const {
    return index_->triangles.size();
}

const std::vector<Triangle>& Mesh::triangles() const {
    return index_->triangles;
}

const BoxTree& Mesh::tree() const {
    return index_->tree;
}

std::vector<MeshCrossing> Mesh::crossings(const Ray& line) const {
    const LineView view = view_along(line.direction);
    std::vector<MeshCrossing> found;
    tree().visit_along(line, [&](std::size_t i) {
        if (const auto crossing = crossing_of(triangles()[i], line, view))
            found.push_back(*crossing);
        return true;
    });
    std::ranges::sort(found, {}, [](const MeshCrossing& crossing) {
        return std::pair(crossing.distance, !crossing.enters);
    });
    return found;
}

bool Mesh::may_cross(const Box& box) const {
    return !triangles_in(box, 1).empty();
}

std::vector<const Triangle*> Mesh::triangles_in(const Box& box, std::size_t max_count) const {
    std::vector<const Triangle*> found;
    tree().visit_in(box, [&](std::size_t i) {
        if (may_pass_through(triangles()[i], box)) found.push_back(&triangles()[i]);
        return found.size() < max_count;
    });
    return found;
}

/// Counts the shells that are left on the shortest way out of the bounds. Unlike the normals about
/// the nearest point, this is right at every edge and corner, and where shells overlap.
bool Mesh::contains(const Vec3& point) const {
    if (!bounds().contains(point)) return false;
    int down = 0;
    int up = 0;
    const double below = (point - bounds().min()).minCoeff(&down);
    const double above = (bounds().max() - point).minCoeff(&up);
    const Ray way{point, below < above ? Vec3(-Vec3::Unit(down)) : Vec3(Vec3::Unit(up))};
    const LineView view = view_along(way.direction);
    int shells = 0;
    tree().visit_in(Box(point).extend(way.at(std::min(below, above))), [&](std::size_t i) {
        const std::optional<MeshCrossing> crossing = crossing_of(triangles()[i], way, view);
        if (crossing && crossing->distance >= 0) shells += crossing->enters ? -1 : 1;
        return true;
    });
    return shells > 0;
}

NearestPoint Mesh::nearest_to(const Vec3& point, const Triangle* guess) const {
    NearestPoint nearest{guess != nullptr ? nearest_point(*guess, point) : point, guess};
    double least = guess != nullptr ? (point - nearest.point).squaredNorm() : INFINITY;
    tree().visit_near(point, least, [&](std::size_t i) {
        const Triangle& triangle = triangles()[i];
        const auto& [a, b, c] = triangle;
        const Vec3 boxed =
            point.cwiseMax(a.cwiseMin(b).cwiseMin(c)).cwiseMin(a.cwiseMax(b).cwiseMax(c));
        if ((point - boxed).squaredNorm() >= least) return least;
        const Vec3 candidate = nearest_point(triangle, point);
        if ((point - candidate).squaredNorm() >= least) return least;
        nearest = {candidate, &triangle};
        return least = (point - candidate).squaredNorm();
    });
    return nearest;
}

double Mesh::distance_to(const Vec3& point) const {
    const double distance = (point - nearest_to(point).point).norm();
    return contains(point) ? -distance : distance;
}

}  // namespace millfield
