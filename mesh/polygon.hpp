#pragma once

// A closed polygon whose corners are on the surface. It runs anticlockwise, seen from the air.

#include <cstdint>
#include <vector>

#include "mesh/surface_vertex.hpp"

namespace millfield {

struct PolygonCorner {
    const SurfaceVertex* vertex;
    /// The vertex's index in its patch.
    std::uint32_t index;
    /// One bit for each border that the vertex is on: a face of the cube, or a curve that has split
    /// a larger polygon. The polygon beyond a border could choose the same diagonal between two of
    /// its vertices, and four triangles would then share one edge.
    std::uint64_t borders;
};

using Polygon = std::vector<PolygonCorner>;

/// The angle of a polygon at one corner.
class InteriorAngle {
public:
    InteriorAngle(const Polygon& polygon, std::size_t corner) {
        const SurfaceVertex& vertex = *polygon[corner].vertex;
        const Vec3& before = polygon[(corner == 0 ? polygon.size() : corner) - 1].vertex->point;
        const Vec3& after = polygon[corner + 1 == polygon.size() ? 0 : corner + 1].vertex->point;
        const Vec3 normal = vertex.sum_of_normals();
        left_of_incoming_ = normal.cross(vertex.point - before);
        left_of_outgoing_ = normal.cross(after - vertex.point);
        is_convex_ = left_of_incoming_.dot(after - vertex.point) > 0;
    }

    /// Whether a line from the corner runs into the polygon.
    [[nodiscard]] bool contains(const Vec3& direction) const {
        const bool is_left_of_incoming = left_of_incoming_.dot(direction) > 0;
        const bool is_left_of_outgoing = left_of_outgoing_.dot(direction) > 0;
        return is_convex_ ? is_left_of_incoming && is_left_of_outgoing
                          : is_left_of_incoming || is_left_of_outgoing;
    }

private:
    Vec3 left_of_incoming_;
    Vec3 left_of_outgoing_;
    bool is_convex_;
};

}  // namespace millfield
