#include "benchmarks/brep/helix_solid.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <GCE2d_MakeSegment.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>

#include "benchmarks/brep/shapes.hpp"

namespace millfield::brep {
namespace {

/// How far the spline floor may be from the true surface, in mm: a hundredth of
/// `surface_agreement`.
constexpr double spline_tolerance = 1e-6;
/// The tolerance of the walls' edges, in mm. It is finer, since the floor is swept along one.
constexpr double edge_tolerance = spline_tolerance / 10;
/// The widest gap between faces that sewing closes, in mm. It must exceed the floor's error.
constexpr double sewing_tolerance = 10 * spline_tolerance;

struct Wall {
    TopoDS_Face face;
    TopoDS_Edge bottom_edge;
    TopoDS_Edge top_edge;
};

/// A wall on the upright cylinder about `axis`. Its bottom edge runs anticlockwise from `start`,
/// and rises by `rise`.
Wall wall_about(const Vec3& axis, const Vec3& start, double angle_rad, double rise, double top) {
    const Vec3 base(axis.x(), axis.y(), start.z());
    const Handle(Geom_Surface) cylinder = new Geom_CylindricalSurface(
        gp_Ax3(point_of(base), gp::DZ(), direction_of(start - base)), (start - base).norm());
    const double height = top - start.z();
    const std::array<gp_Pnt2d, 4> corners{
        {{0, 0}, {angle_rad, rise}, {angle_rad, height}, {0, height}}};
    std::vector<TopoDS_Edge> edges;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const GCE2d_MakeSegment side(corners[i], corners[(i + 1) % corners.size()]);
        edges.push_back(BRepBuilderAPI_MakeEdge(side.Value(), cylinder));
        BRepLib::BuildCurve3d(edges.back(), edge_tolerance);
    }
    return {BRepBuilderAPI_MakeFace(cylinder, wire_of(edges)), edges[0], edges[2]};
}

TopoDS_Shape swept_along_helix(const TopoDS_Edge& edge, const TopoDS_Edge& helix) {
    BRepOffsetAPI_MakePipeShell pipe(wire_of({helix}));
    pipe.SetMode(gp::DZ());
    pipe.SetTolerance(spline_tolerance, spline_tolerance);
    pipe.Add(wire_of({edge}));
    return pipe.Shape();
}

}  // namespace

TopoDS_Shape helix_solid(const Vec3& from, const Vec3& to, const Arc& arc, double radius,
                         double top) {
    using std::numbers::pi;
    const auto outward_at = [&](const Vec3& tip) -> Vec3 {
        return radius * Vec3(tip.x() - arc.centre.x(), tip.y() - arc.centre.y(), 0).normalized();
    };
    const Vec3 first = outward_at(from);
    const Vec3 last = outward_at(to);
    const double rise = to.z() - from.z();
    const Wall outer = wall_about(arc.centre, from + first, arc.angle_rad, rise, top);
    const Wall front = wall_about(to, to + last, pi, 0, top);
    const Wall inner = wall_about(arc.centre, from - first, arc.angle_rad, rise, top);
    const Wall rear = wall_about(from, from - first, pi, 0, top);
    const Vec3 ahead = Vec3::UnitZ().cross(last);

    BRepBuilderAPI_Sewing sewing(sewing_tolerance);
    for (const Wall& wall : {outer, front, inner, rear}) sewing.Add(wall.face);
    sewing.Add(flat_face({outer.top_edge, front.top_edge, inner.top_edge, rear.top_edge}));
    sewing.Add(
        swept_along_helix(round_edge(from + first, from - Vec3::UnitZ().cross(first), from - first),
                          outer.bottom_edge));
    sewing.Add(flat_face({round_edge(to + last, to + ahead, to - last),
                          round_edge(to - last, to - ahead, to + last)}));
    sewing.Perform();
    return ShapeFix_Solid().SolidFromShell(TopoDS::Shell(sewing.SewedShape()));
}

}  // namespace millfield::brep
