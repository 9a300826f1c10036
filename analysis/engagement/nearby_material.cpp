#include "analysis/engagement/nearby_material.hpp"

#include <algorithm>
#include <limits>

#include "octree/walk.hpp"
#include "sdf/field.hpp"

namespace millfield {
namespace {

/// A move's own sweep counts up to where the cutter was this fraction of its radius behind. Any
/// nearer, and that sweep would lie too close along the cutter's whole front to bound. What this
/// leaves out is, to the third order, only the edge at which the cutter grazes.
constexpr double own_gap_per_radius = 0.02;
/// Cells below this fraction of the cutter's radius are not entered, since they would narrow the
/// heights by less than a few slices.
constexpr double min_cell_per_radius = 0.1;

/// The order of a cell's children that settles the range of heights soonest: the highest and the
/// lowest first.
constexpr FixedOrder extremes_first{{7, 0, 4, 3, 5, 2, 6, 1}};

/// The cells with material that a cutter's surface may pass through.
struct TouchedCells {
    /// Their range of heights above the tip, which is reversed if there are none.
    Span heights{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    std::vector<LeafList> leaves{};
};

bool may_meet_surface(const CutterOutline& cutter, const Pose& pose, const Box& box) {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Profile& piece : cutter.pieces)
        nearest = std::min(nearest, field_at(piece, pose, box.center()).value);
    return std::abs(nearest) <= box.sizes().norm() / 2 + skin;
}

/// Whether a box is behind the cutter's axis. A level move engages nothing there.
bool is_behind(const Station& station, const Box& box) {
    return station.x.dot(box.center() - station.pose.tip) +
               station.x.cwiseAbs().dot(box.sizes()) / 2 <
           0;
}

/// A bound on the cutter's radius below a height.
double radius_up_to(const CutterOutline& cutter, double height) {
    double radius = 0;
    for (const Profile& piece : cutter.pieces)
        radius = std::max(radius, piece.flank_sin >= 0 ? radius_at(piece, height) : piece.radius);
    return radius;
}

/// The heights above the tip at which a box is beside the cutter.
Span heights_beside(const CutterOutline& cutter, const Pose& pose, const Box& box) {
    const double middle = pose.axis.dot(box.center() - pose.tip);
    // The box ends at the tool's own faces, which rounding must not leave out.
    const double half = pose.axis.cwiseAbs().dot(box.sizes()) / 2 + skin;
    return {std::max(middle - half, 0.0), std::min(middle + half, cutter.top)};
}

/// Without `with_leaves`, the walk passes over the cells that cannot widen the heights.
TouchedCells touched_cells(const CutterOutline& cutter, const Station& station,
                           const Workpiece& part, bool with_leaves) {
    const Pose& pose = station.pose;
    const bool is_level = station.turning.isZero(0) && station.velocity.dot(pose.axis) == 0;
    Box tool_box;
    for (const Profile& piece : cutter.pieces) tool_box.extend(bounds_of(piece, pose));
    tool_box = tool_box.intersection(part.bounds());
    TouchedCells touched;
    if (tool_box.isEmpty()) return touched;
    Span& heights = touched.heights;
    const auto visit = [&](const OctreeNode& node) {
        if (node.empty) return WalkStep::skip;
        const Box box = node.cell.box().intersection(tool_box);
        if (box.isEmpty() || (is_level && is_behind(station, box))) return WalkStep::skip;
        const Span own = heights_beside(cutter, pose, box);
        const bool known = own.from >= heights.from && own.to <= heights.to;
        if ((known && !with_leaves) || own.from > own.to || !may_meet_surface(cutter, pose, box))
            return WalkStep::skip;
        if (node.is_branch() &&
            (with_leaves || node.cell.side > min_cell_per_radius * cutter.radius))
            return WalkStep::descend;
        heights = {std::min(heights.from, own.from), std::max(heights.to, own.to)};
        if (with_leaves && !node.sweeps.empty()) touched.leaves.push_back(node.sweeps);
        return WalkStep::skip;
    };
    const OctreeNode root = part.root_node();
    walk_children(root, visit, extremes_first);
    return touched;
}

/// Adds what the station's own move has cut so far, which a helix or a tool of several pieces can
/// meet again.
void add_own_sweeps(const Station& station, const CutterOutline& cutter, const SweepTable& table,
                    NearbyMaterial& nearby) {
    const SweepRange own = table.of_moves(station.move, station.move + 1);
    const SweepType& type = table.type_of(own.first);
    // The front of one convex piece on a straight line never enters that piece's own sweep.
    if (cutter.pieces.size() == 1 && !type.is_curved()) return;
    const double speed =
        station.velocity.norm() + station.turning.norm() * (nearby.heights.to + cutter.radius);
    const std::size_t parts = table.parts_of(station.move, cutter.pieces.size());
    const double past =
        (station.u - own_gap_per_radius * cutter.radius / speed) * static_cast<double>(parts);
    for (SweepId id = own.first; id < own.last; ++id) {
        const double until = past - static_cast<double>((id - own.first) % (parts + 1));
        if (until <= 0 || !table.is_sweep(id) || !table[id].bounds().intersects(nearby.box))
            continue;
        if (until >= 1) nearby.recent.push_back(id);
        if (until < 1) nearby.unfinished.emplace_back(id, until);
    }
}

}  // namespace

std::optional<NearbyMaterial> nearby_material_of(const Station& station,
                                                 const CutterOutline& cutter,
                                                 const Workpiece& before, RecentSweeps& recent,
                                                 bool with_leaves) {
    TouchedCells touched = touched_cells(cutter, station, before, with_leaves);
    if (touched.heights.from > touched.heights.to) return std::nullopt;
    const Profile hull{.bottom = touched.heights.from,
                       .top = touched.heights.to,
                       .radius = radius_up_to(cutter, touched.heights.to)};
    NearbyMaterial nearby{touched.heights,
                          bounds_of(hull, station.pose).intersection(before.bounds()),
                          {},
                          {},
                          std::move(touched.leaves)};
    if (nearby.box.isEmpty()) return std::nullopt;
    recent.add_near(nearby.box, before.sweeps().of_moves(station.move, station.move).first,
                    nearby.recent);
    add_own_sweeps(station, cutter, before.sweeps(), nearby);
    return nearby;
}

}  // namespace millfield
