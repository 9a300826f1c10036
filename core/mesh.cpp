#include "core/mesh.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <unsupported/Eigen/BVH>

namespace millfield {
namespace {

/// Boxes are grown by this, so that rounding hides no triangle from a query.
constexpr double margin = 1e-6;

Vec3 normal_of(const Triangle& triangle) {
    return (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
}

Box box_of(const Triangle& triangle) {
    const Box box = Box(triangle[0]).extend(triangle[1]).extend(triangle[2]);
    return {box.min().array() - margin, box.max().array() + margin};
}

/// On which side of the edge the origin lies. Two triangles that share the edge compute the very
/// same products, so they cannot disagree. On the edge, the origin is taken to be a little aside.
bool is_left_of(Eigen::Vector2d from, Eigen::Vector2d to) {
    const bool reversed = std::pair(to.y(), from.x()) < std::pair(from.y(), to.x());
    if (reversed) std::swap(from, to);
    return (from.x() * to.y() > from.y() * to.x()) != reversed;
}

/// The names of these two queries' functions are Eigen's.
struct LineQuery {
    const std::vector<Triangle>& triangles;
    Ray line;
    Eigen::Matrix<double, 2, 3> across;
    std::vector<Crossing> found;

    [[nodiscard]] bool intersectVolume(const Box& box) const {
        const Vec3 offset = (box.center() - line.origin).cross(line.direction).cwiseAbs();
        const Vec3 half = box.sizes() / 2;
        const Vec3 pace = line.direction.cwiseAbs();
        return offset.x() <= half.y() * pace.z() + half.z() * pace.y() &&
               offset.y() <= half.z() * pace.x() + half.x() * pace.z() &&
               offset.z() <= half.x() * pace.y() + half.y() * pace.x();
    }

    bool intersectObject(int index) {
        const Triangle& triangle = triangles[index];
        std::array<Eigen::Vector2d, 3> seen;
        for (std::size_t i = 0; i < 3; ++i) seen[i] = across * (triangle[i] - line.origin);
        const bool left = is_left_of(seen[0], seen[1]);
        if (is_left_of(seen[1], seen[2]) != left || is_left_of(seen[2], seen[0]) != left)
            return false;
        const Vec3 normal = normal_of(triangle);
        const auto along = [&](const Vec3& point) {
            return line.direction.dot(point - line.origin);
        };
        const auto [nearest, farthest] =
            std::minmax({along(triangle[0]), along(triangle[1]), along(triangle[2])});
        const double pace = normal.dot(line.direction);
        const double distance = pace != 0 ? normal.dot(triangle[0] - line.origin) / pace : nearest;
        found.push_back({std::clamp(distance, nearest, farthest), normal, !left});
        return false;
    }
};

struct BoxQuery {
    const std::vector<Triangle>& triangles;
    Box box;
    std::size_t most = 1;
    std::vector<const Triangle*> found{};

    [[nodiscard]] bool intersectVolume(const Box& other) const { return box.intersects(other); }

    bool intersectObject(int index) {
        const Triangle& triangle = triangles[index];
        const Vec3 normal = normal_of(triangle).normalized();
        const double reach = normal.cwiseAbs().dot(box.sizes()) / 2 + margin;
        if (box.intersects(box_of(triangle)) &&
            std::abs(normal.dot(box.center() - triangle[0])) <= reach)
            found.push_back(&triangle);
        return found.size() == most;
    }
};

}  // namespace

struct Mesh::Index {
    std::vector<Triangle> triangles;
    Eigen::KdBVH<double, 3, int> tree;
    Box bounds;
    double volume = 0;
};

Mesh::Mesh(std::vector<Triangle> triangles) {
    auto index = std::make_shared<Index>();
    std::vector<Box> boxes(triangles.size());
    std::ranges::transform(triangles, boxes.begin(), box_of);
    for (const Triangle& triangle : triangles) {
        for (const Vec3& corner : triangle) index->bounds.extend(corner);
        index->volume += normal_of(triangle).dot(triangle[0] - triangles[0][0]) / 6;
    }
    if (index->volume < 0) {
        for (Triangle& triangle : triangles) std::swap(triangle[1], triangle[2]);
        index->volume = -index->volume;
    }
    std::vector<int> numbers(triangles.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    index->tree.init(numbers.begin(), numbers.end(), boxes.begin(), boxes.end());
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

std::vector<Crossing> Mesh::crossings(const Ray& line) const {
    LineQuery query{index_->triangles, line, {}, {}};
    const Vec3 side = line.direction.unitOrthogonal();
    query.across << side.transpose(), line.direction.cross(side).transpose();
    Eigen::BVIntersect(index_->tree, query);
    std::ranges::sort(query.found, {}, [](const Crossing& crossing) {
        return std::pair(crossing.distance, !crossing.enters);
    });
    return std::move(query.found);
}

bool Mesh::may_cross(const Box& box) const {
    return !triangles_in(box, 1).empty();
}

std::vector<const Triangle*> Mesh::triangles_in(const Box& box, std::size_t most) const {
    BoxQuery query{index_->triangles, box, most};
    Eigen::BVIntersect(index_->tree, query);
    return std::move(query.found);
}

}  // namespace millfield
