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

/// Of the splines: a hundredth of the agreement that is asked for.
constexpr double spline_tolerance = 1e-6;

struct Wall {
    TopoDS_Face face;
    TopoDS_Edge foot;
    TopoDS_Edge crest;
};

/// Part of the upright cylinder about `axis`. Its foot runs anticlockwise from `start`, and rises
/// by `rise`.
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
        BRepLib::BuildCurve3d(edges.back(), spline_tolerance / 10);
    }
    return {BRepBuilderAPI_MakeFace(cylinder, wire_of(edges)), edges[0], edges[2]};
}

TopoDS_Shape screwed(const TopoDS_Edge& edge, const TopoDS_Edge& helix) {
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
    const Wall nose = wall_about(to, to + last, pi, 0, top);
    const Wall inner = wall_about(arc.centre, from - first, arc.angle_rad, rise, top);
    const Wall tail = wall_about(from, from - first, pi, 0, top);
    const Vec3 ahead = Vec3::UnitZ().cross(last);

    BRepBuilderAPI_Sewing sewing(10 * spline_tolerance);
    for (const Wall& wall : {outer, nose, inner, tail}) sewing.Add(wall.face);
    sewing.Add(flat_face({outer.crest, nose.crest, inner.crest, tail.crest}));
    sewing.Add(screwed(round_edge(from + first, from - Vec3::UnitZ().cross(first), from - first),
                       outer.foot));
    sewing.Add(flat_face({round_edge(to + last, to + ahead, to - last),
                          round_edge(to - last, to - ahead, to + last)}));
    sewing.Perform();
    return ShapeFix_Solid().SolidFromShell(TopoDS::Shell(sewing.SewedShape()));
}

}  // namespace millfield::brep
