#include "benchmarks/brep/tool_solids.hpp"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <TopoDS.hxx>
#include <stdexcept>

#include "benchmarks/brep/helix_solid.hpp"
#include "benchmarks/brep/shapes.hpp"

namespace millfield::brep {
namespace {

void require(bool condition) {
    if (!condition) throw std::invalid_argument("there is no tool solid for such a move");
}

TopoDS_Face slot_outline(const Vec3& from, const Vec3& to, double radius) {
    const Vec3 ahead = radius * (to - from).normalized();
    const Vec3 left = Vec3::UnitZ().cross(ahead);
    return flat_face({straight_edge(from - left, to - left),
                      round_edge(to - left, to + ahead, to + left),
                      straight_edge(to + left, from + left),
                      round_edge(from + left, from - ahead, from - left)});
}

TopoDS_Face ring_outline(const Vec3& centre, double path_radius, double radius) {
    TopoDS_Face disc = flat_face({level_circle(centre, path_radius + radius)});
    if (path_radius <= radius) return disc;
    const TopoDS_Wire hole = wire_of({level_circle(centre, path_radius - radius)});
    return BRepBuilderAPI_MakeFace(disc, TopoDS::Wire(hole.Reversed()));
}

/// The outline that the tool sweeps on a level arc of less than half a turn.
TopoDS_Face arc_slot_outline(const Vec3& from, const Vec3& to, const Arc& arc, double radius) {
    const Vec3 centre(arc.centre.x(), arc.centre.y(), from.z());
    const double path_radius = (from - centre).norm();
    const Vec3 first = (from - centre).normalized();
    const Vec3 last = (to - centre).normalized();
    const Vec3 middle = (first + last).normalized();
    const Vec3 turn = first.cross(last).normalized();
    const Vec3 front = to + radius * turn.cross(last);
    const Vec3 rear = from - radius * turn.cross(first);
    const auto side = [&](double at) {
        return round_edge(centre + at * first, centre + at * middle, centre + at * last);
    };
    const double outer = path_radius + radius;
    if (path_radius > radius) {
        return flat_face({side(outer), round_edge(to + radius * last, front, to - radius * last),
                          side(path_radius - radius),
                          round_edge(from - radius * first, rear, from + radius * first)});
    }
    // The tool covers the centre, so its first and last circles meet beyond that.
    const double half_chord = (to - from).norm() / 2;
    const Vec3 notch =
        (from + to) / 2 - std::sqrt(radius * radius - half_chord * half_chord) * middle;
    return flat_face({side(outer), round_edge(to + radius * last, front, notch),
                      round_edge(notch, rear, from + radius * first)});
}

/// The outline that a flat cutter sweeps on a level move or a plunge.
TopoDS_Face level_outline(const Toolpath& path, std::size_t move, double radius) {
    const Vec3& from = path.start_of(move);
    const Vec3& to = path.moves[move].end;
    if (from.z() != to.z()) {
        require(from.head<2>() == to.head<2>());
        return flat_face({level_circle(to, radius)});
    }
    if (path.moves[move].kind != MoveKind::arc) return slot_outline(from, to, radius);
    const Arc& arc = path.arcs[path.moves[move].curve];
    if (from != to) return arc_slot_outline(from, to, arc, radius);
    const Vec3 centre(arc.centre.x(), arc.centre.y(), to.z());
    return ring_outline(centre, (to - centre).norm(), radius);
}

/// The solid that a ball sweeps between two places of its centre. Its seam lies on top, out of the
/// stock.
TopoDS_Shape capsule(const Vec3& from, const Vec3& to, double radius, bool front_only) {
    const Vec3 ahead = radius * (to - from).normalized();
    const Vec3 across = ahead.cross(Vec3::UnitZ());
    const Vec3 up = radius * (across.isZero() ? Vec3::UnitX() : across.cross(ahead).normalized());
    const double slant = std::sqrt(0.5);
    const Vec3 back = front_only ? from : from - ahead;
    const TopoDS_Face half_section =
        flat_face({front_only ? straight_edge(back, from + up)
                              : round_edge(back, from + slant * (up - ahead), from + up),
                   straight_edge(from + up, to + up),
                   round_edge(to + up, to + slant * (up + ahead), to + ahead),
                   straight_edge(to + ahead, back)});
    return BRepPrimAPI_MakeRevol(half_section, gp_Ax1(point_of(from), direction_of(ahead)));
}

}  // namespace

std::optional<TopoDS_Shape> tool_solid(const Toolpath& path, std::size_t move, const Box& stock,
                                       bool front_only) {
    const Vec3& from = path.start_of(move);
    const Vec3& to = path.moves[move].end;
    const bool is_arc = path.moves[move].kind == MoveKind::arc;
    const bool withdraws = !is_arc && from.head<2>() == to.head<2>() && to.z() >= from.z();
    const double lowest = std::min(from.z(), to.z());
    if (withdraws || lowest >= stock.max().z()) return std::nullopt;

    const Tool& tool = path.cutters.at(path.setting_of(move).cutter.value_or(0));
    const double radius = tool.diameter / 2;
    if (tool.shape == ToolShape::ball) {
        // While the ball's centre is above the stock, its shank cuts nothing.
        require(!is_arc && lowest + radius >= stock.max().z());
        const Vec3 lift = radius * Vec3::UnitZ();
        return capsule(from + lift, to + lift, radius, front_only);
    }
    const double length = tool.flute_length.value_or(0);
    require(tool.shape == ToolShape::flat && lowest + length > stock.max().z());
    if (is_arc) {
        const Arc& arc = path.arcs[path.moves[move].curve];
        require(from == to || path.bend_rad_of(move) < std::numbers::pi);
        if (from.z() != to.z()) return helix_solid(from, to, arc, radius, lowest + length);
    }
    return BRepPrimAPI_MakePrism(level_outline(path, move, radius), gp_Vec(0, 0, length)).Shape();
}

}  // namespace millfield::brep
