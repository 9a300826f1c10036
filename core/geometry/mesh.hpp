#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// Corners in anticlockwise order, seen from outside.
using Triangle = std::array<Vec3, 3>;

/// Outward, and twice as long as the area.
[[nodiscard]] inline Vec3 area_vector(const Triangle& triangle) {
    return (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
}

/// Where a line passes through a mesh.
struct MeshCrossing {
    double distance;
    /// Outward, and not of unit length.
    Vec3 normal;
    bool enters;
};

/// The point of a mesh that is nearest to another.
struct NearestPoint {
    Vec3 point;
    const Triangle* triangle;
};

[[nodiscard]] Vec3 nearest_point(const Triangle& triangle, const Vec3& point);

class BoxTree;

/// A closed surface of triangles, indexed for queries. Copies share the triangles.
class Mesh {
public:
    explicit Mesh(std::vector<Triangle> triangles);

    [[nodiscard]] const Box& bounds() const;
    [[nodiscard]] double volume() const;
    [[nodiscard]] std::size_t triangle_count() const;
    [[nodiscard]] const std::vector<Triangle>& triangles() const;

    /// Along the whole line, behind the ray's origin too, in order. A line through an edge or a
    /// corner passes to one side of it by a fixed rule, so none slips between two triangles.
    [[nodiscard]] std::vector<MeshCrossing> crossings(const Ray& line) const;
    /// Never false if a triangle passes through the box, and seldom true if none does.
    [[nodiscard]] bool may_cross(const Box& box) const;
    /// The triangles for which that holds, but no more than `most`.
    [[nodiscard]] std::vector<const Triangle*> triangles_in(const Box& box,
                                                            std::size_t max_count) const;
    /// From the nearest point of the surface, and negative inside.
    /// Where shells overlap, the faces that are buried count as surface.
    [[nodiscard]] double distance_to(const Vec3& point) const;
    /// Whether any shell holds the point. On the surface the answer may be either.
    [[nodiscard]] bool contains(const Vec3& point) const;
    /// A `guess` at its triangle shortens the search.
    [[nodiscard]] NearestPoint nearest_to(const Vec3& point, const Triangle* guess = nullptr) const;
    /// Its items are the numbers of `triangles()`.
    [[nodiscard]] const BoxTree& tree() const;

private:
    struct Index;
    std::shared_ptr<const Index> index_;
};

}  // namespace millfield
