#include "benchmarks/brep/shapes.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <gp_Circ.hxx>

namespace millfield::brep {

TopoDS_Edge straight_edge(const Vec3& from, const Vec3& to) {
    return BRepBuilderAPI_MakeEdge(point_of(from), point_of(to));
}

TopoDS_Edge round_edge(const Vec3& from, const Vec3& through, const Vec3& to) {
    return BRepBuilderAPI_MakeEdge(
        GC_MakeArcOfCircle(point_of(from), point_of(through), point_of(to)).Value());
}

TopoDS_Edge level_circle(const Vec3& centre, double radius) {
    return BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(point_of(centre), gp::DZ()), radius));
}

TopoDS_Wire wire_of(const std::vector<TopoDS_Edge>& edges) {
    BRepBuilderAPI_MakeWire wire;
    for (const TopoDS_Edge& edge : edges) wire.Add(edge);
    return wire;
}

TopoDS_Face flat_face(const std::vector<TopoDS_Edge>& outline) {
    return BRepBuilderAPI_MakeFace(wire_of(outline), true);
}

}  // namespace millfield::brep
