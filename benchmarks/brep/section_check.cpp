#include "benchmarks/brep/section_check.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Common.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>

#include "analysis/engagement/engagement.hpp"
#include "benchmarks/brep/shapes.hpp"
#include "benchmarks/support/material_oracle.hpp"
#include "octree/mill.hpp"

namespace millfield::brep {
namespace {

using bench::MaterialOracle;
using std::numbers::pi;

/// The height of a slice in mm. No floor of the compared jobs lies at the middle of such a slice.
constexpr double slice = 0.5;
constexpr std::array slice_middles{0.25, 0.75, 1.25, 3.25};
constexpr std::array station_shares{0.25, 0.5, 0.75, 1.0};

/// The same angle within -90° to 270°, where no engaged arc is split.
double wrapped_phi_rad(double phi_rad) {
    return std::remainder(phi_rad - pi / 2, full_turn_rad) + pi / 2;
}

/// A circle of the cutter's surface at one station.
struct CutterCircle {
    const Station& station;
    double height;
    double radius;

    [[nodiscard]] Vec3 at(double phi_rad) const {
        return station.pose.tip + height * station.pose.axis + radius * station.outward(phi_rad);
    }
    [[nodiscard]] double phi_rad_of(const gp_Pnt& point) const {
        const Vec3 offset = Vec3(point.X(), point.Y(), point.Z()) - station.pose.tip;
        return wrapped_phi_rad(std::atan2(offset.dot(station.x), offset.dot(station.y)));
    }
};

/// The parts of the circle's front, from `from_rad` to π - `from_rad`, that lie in the solid.
Arcs their_arcs(const TopoDS_Shape& solid, const CutterCircle& circle, double from_rad) {
    const TopoDS_Edge front =
        round_edge(circle.at(from_rad), circle.at(pi / 2), circle.at(pi - from_rad));
    TopTools_ListOfShape edges;
    TopTools_ListOfShape solids;
    edges.Append(front);
    solids.Append(solid);
    BRepAlgoAPI_Common common;
    common.SetArguments(edges);
    common.SetTools(solids);
    common.SetNonDestructive(true);
    common.Build();
    Arcs arcs;
    for (TopExp_Explorer edge(common.Shape(), TopAbs_EDGE); edge.More(); edge.Next()) {
        const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
        const double one = circle.phi_rad_of(curve.Value(curve.FirstParameter()));
        const double other = circle.phi_rad_of(curve.Value(curve.LastParameter()));
        arcs.push_back({std::min(one, other), std::max(one, other)});
    }
    return arcs;
}

Arcs our_arcs(const std::vector<Zone>& zones, double height) {
    Arcs arcs;
    for (const Zone& zone : zones) {
        if (zone.heights.from < height && height < zone.heights.to)
            arcs.push_back({wrapped_phi_rad(zone.phi_rad.from), wrapped_phi_rad(zone.phi_rad.to)});
    }
    return arcs;
}

bool holds(const Arcs& arcs, double phi_rad) {
    return std::ranges::any_of(arcs,
                               [&](Span arc) { return arc.from <= phi_rad && phi_rad <= arc.to; });
}

void compare_arcs(const Arcs& ours, const Arcs& theirs, const CutterCircle& circle,
                  const MaterialOracle& oracle, SectionCheck& check) {
    std::vector<double> ends;
    for (const Arcs& arcs : {ours, theirs}) {
        for (const Span arc : arcs) ends.insert(ends.end(), {arc.from, arc.to});
    }
    if (!ends.empty()) ++check.circles;
    std::ranges::sort(ends);
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const double middle = (ends[i - 1] + ends[i]) / 2;
        if (holds(ours, middle) == holds(theirs, middle)) continue;
        const double width_deg = in_degrees(ends[i] - ends[i - 1]);
        check.worst_deg = std::max(check.worst_deg, width_deg);
        if (width_deg > angle_agreement_deg)
            check.disagreements.add(holds(ours, middle) == oracle.is_material(circle.at(middle)));
    }
}

void compare_station(const TopoDS_Shape& solid, const Tool& tool, const Contact& contact,
                     const MaterialOracle& oracle, SectionCheck& check) {
    const Station& station = contact.station;
    const std::vector<Zone> zones = zones_of(contact);
    const double tool_radius = tool.diameter / 2;
    for (const double height : slice_middles) {
        const double below =
            tool.shape == ToolShape::ball ? std::max(tool_radius - height, 0.0) : 0;
        const CutterCircle circle{station, height,
                                  std::sqrt(tool_radius * tool_radius - below * below)};
        // The surface advances where the sine of phi is above this.
        const double sine = below * station.velocity.dot(station.pose.axis) /
                            (circle.radius * station.velocity.dot(station.x));
        if (!(std::abs(sine) < 1)) continue;
        compare_arcs(our_arcs(zones, height), their_arcs(solid, circle, std::asin(sine)), circle,
                     oracle, check);
    }
}

}  // namespace

SectionCheck check_sections(const TopoDS_Shape& solid, const JobPrefix& prefix) {
    SectionCheck check;
    const std::size_t move = prefix.moves;
    // On a longer arc the cutter's front could meet what the move itself has cut.
    if (move == prefix.path.moves.size() || prefix.path.bend_rad_of(move) >= pi) return check;
    const Operation operation{prefix.path};
    const Workpiece blank = prepare(prefix.stock, prefix.path);
    ContactFinder finder(operation, blank, 0);
    const MaterialOracle oracle({prefix.stock, prefix.cut_path()});
    for (const double u : station_shares)
        compare_station(solid, prefix.tool(), finder.slices(move, u, slice), oracle, check);
    return check;
}

}  // namespace millfield::brep
