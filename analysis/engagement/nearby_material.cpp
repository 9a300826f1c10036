#include "analysis/engagement/nearby_material.hpp"

#include <limits>

#include "sdf/field.hpp"

namespace millfield {
namespace {

/// The move's own past counts up to where the cutter was this share of its radius behind. A point
/// that advances now, and was inside the cutter only since then, is on a grazing edge to within
/// the third order. Any nearer, and the past would lie too close along the whole front to bound.
constexpr double own_gap_per_radius = 0.02;
/// Cells below this share of the cutter's radius narrow the heights by less than a few slices.
constexpr double finest_cell_per_radius = 0.1;

/// Finds the heights at which cells with material meet the cutter's surface.
class Reach {
public:
    Reach(const Station& station, const CutterOutline& cutter, const Workpiece& part,
          bool with_leaves)
        : pose_(station.pose), cutter_(cutter), with_leaves_(with_leaves) {
        for (const Profile& piece : cutter.pieces) tool_box_.extend(bounds_of(piece, pose_));
        tool_box_ = tool_box_.intersection(part.bounds());
        if (!tool_box_.isEmpty()) visit(part.root(), part.root_cell());
    }

    Span heights{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    std::vector<LeafList> leaves;

private:
    [[nodiscard]] bool meets_surface(const Box& box) const {
        double nearest = std::numeric_limits<double>::infinity();
        for (const Profile& piece : cutter_.pieces)
            nearest = std::min(nearest, field_at(piece, pose_, box.center()).value);
        return std::abs(nearest) <= box.sizes().norm() / 2 + skin;
    }

    void visit(const Branch& branch, const Cell& cell) {
        // The highest and then the lowest cells settle the span soonest.
        for (const unsigned i : {7U, 0U, 4U, 3U, 5U, 2U, 6U, 1U}) {
            if (branch.is_empty(i)) continue;
            const Cell child = cell.child(i);
            const Box box = child.box().intersection(tool_box_);
            if (box.isEmpty()) continue;
            const double middle = pose_.axis.dot(box.center() - pose_.tip);
            // The box ends at the tool's own faces, which rounding must not leave out.
            const double half = pose_.axis.cwiseAbs().dot(box.sizes()) / 2 + skin;
            const Span own{std::max(middle - half, 0.0), std::min(middle + half, cutter_.top)};
            const bool known = own.from >= heights.from && own.to <= heights.to;
            if ((known && !with_leaves_) || own.from > own.to || !meets_surface(box)) continue;
            if (branch.branches[i] &&
                (with_leaves_ || child.side > finest_cell_per_radius * cutter_.radius)) {
                visit(*branch.branches[i], child);
                continue;
            }
            heights = {std::min(heights.from, own.from), std::max(heights.to, own.to)};
            if (with_leaves_) leaves.push_back(branch.sweeps_of(i));
        }
    }

    const Pose& pose_;
    const CutterOutline& cutter_;
    bool with_leaves_;
    Box tool_box_;
};

void add_own_past(const Station& station, const CutterOutline& cutter, const SweepTable& table,
                  Vicinity& near) {
    const SweepRange own = table.of_moves(station.move, station.move + 1);
    const SweepType& type = table.type_of(own.first);
    // A convex piece that slides never comes back to where its front is.
    if (cutter.pieces.size() == 1 && !type.is_curved()) return;
    const double speed =
        station.velocity.norm() + station.turning.norm() * (near.heights.to + cutter.radius);
    const std::size_t parts = table.parts_of(station.move, cutter.pieces.size());
    const double past =
        (station.u - own_gap_per_radius * cutter.radius / speed) * static_cast<double>(parts);
    for (SweepId id = own.first; id < own.last; ++id) {
        const double until = past - static_cast<double>((id - own.first) % (parts + 1));
        if (until <= 0 || !table.is_sweep(id) || !table[id].bounds().intersects(near.box)) continue;
        if (until >= 1) near.recent.push_back(id);
        if (until < 1) near.unfinished.emplace_back(id, until);
    }
}

}  // namespace

std::optional<Vicinity> vicinity_of(const Station& station, const CutterOutline& cutter,
                                    const Workpiece& before, RecentSweeps& recent,
                                    bool with_leaves) {
    Reach reach(station, cutter, before, with_leaves);
    if (reach.heights.from > reach.heights.to) return std::nullopt;
    const Profile hull{
        .bottom = reach.heights.from, .top = reach.heights.to, .radius = cutter.radius};
    Vicinity near{reach.heights,
                  bounds_of(hull, station.pose).intersection(before.bounds()),
                  {},
                  {},
                  std::move(reach.leaves)};
    if (near.box.isEmpty()) return std::nullopt;
    recent.add_near(near.box, before.sweeps().of_moves(station.move, station.move).first,
                    near.recent);
    add_own_past(station, cutter, before.sweeps(), near);
    return near;
}

}  // namespace millfield
