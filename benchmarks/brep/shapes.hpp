#pragma once

// Converts our vectors to Open CASCADE's, and makes the edges and faces of tool solids.

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Dir.hxx>
#include <gp_Pnt.hxx>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield::brep {

[[nodiscard]] inline gp_Pnt point_of(const Vec3& point) {
    return {point.x(), point.y(), point.z()};
}

[[nodiscard]] inline gp_Dir direction_of(const Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

[[nodiscard]] TopoDS_Edge straight_edge(const Vec3& from, const Vec3& to);
[[nodiscard]] TopoDS_Edge round_edge(const Vec3& from, const Vec3& through, const Vec3& to);
[[nodiscard]] TopoDS_Edge level_circle(const Vec3& centre, double radius);
[[nodiscard]] TopoDS_Wire wire_of(const std::vector<TopoDS_Edge>& edges);
[[nodiscard]] TopoDS_Face flat_face(const std::vector<TopoDS_Edge>& outline);

}  // namespace millfield::brep
