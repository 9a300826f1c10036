#include "analysis/engagement/engaged_arc_finder.hpp"

#include <numeric>

#include "analysis/engagement/clip_arcs.hpp"
#include "analysis/engagement/stock_arcs.hpp"

namespace millfield {
namespace {

/// A band that advances by less than this share of the tool's speed slides along the material.
constexpr double sliding_share = 1e-7;
/// Planes clear almost nothing from a wider arc.
constexpr double widest_checked_rad = 0.5;
/// With more suspects than this, halving the arc is cheaper than asking their exact fields, until
/// it is so short that planes no longer gain.
constexpr std::size_t few_suspects = 2;
constexpr double shortest_checked_rad = 0.01;
/// A second minimum of a curved sweep that is shallower than this is not looked for.
constexpr double shallowest_dip = 1e-5;

/// A ring is above a plane for `half_rad` to each side of its peak.
struct Crest {
    explicit Crest(const Sinusoid& wave) {
        const double size2 = wave.sine * wave.sine + wave.cosine * wave.cosine;
        crosses = size2 > wave.level * wave.level;
        half_rad = crosses ? std::acos(-wave.level / std::sqrt(size2)) : wave.level >= 0 ? 4 : -1;
    }

    bool crosses;
    double half_rad;
};

}  // namespace

void RingSearch::move_to(const Station& station, const Vicinity& near) {
    station_ = &station;
    near_ = &near;
    recent_gathered_ = false;
    for (int axis = 0; axis < 3; ++axis)
        peaks_rad_[axis] = std::atan2(station.x[axis], station.y[axis]);
    const SweepId own = before_.sweeps().of_moves(station.move, station.move).first;
    std::erase_if(useful_, [&](SweepId id) { return id >= own; });
}

bool RingSearch::take_away(Sweep sweep) {
    const auto field = [&](const Vec3& point) {
        return search_.at(sweep, point, {skin, skin - shallowest_dip});
    };
    const bool convex = !sweep.type.is_curved();
    const Profile& piece = sweep.profile;
    const auto is_below_top = [&](const Vec3& tip, const Vec3& axis) {
        return axis.dot(ring_.centre - tip) + ring_.radius + 2 * piece.radius < piece.top;
    };
    const bool is_ball = piece.is_ball() && is_below_top(sweep.start, sweep.start_axis()) &&
                         is_below_top(sweep.end, sweep.end_axis());
    return carve(arcs_, ring_, {field, convex, is_ball ? piece.radius : 0}, skin);
}

void RingSearch::try_sweep(SweepId id) {
    if (arcs_.empty()) return;
    tried_.push_back(id);
    if (take_away(before_.sweeps()[id])) useful_.push_back(id);
}

void RingSearch::list_suspects(const Bundle& bundle, Span arc) {
    const double half_rad = (arc.to - arc.from) / 2;
    const double sin = std::sin(arc.from + half_rad);
    const double cos = std::cos(arc.from + half_rad);
    const Vec3 outward = sin * ring_.x + cos * ring_.y;
    const Vec3 middle = ring_.centre + ring_.radius * outward;
    const Vec3 half = Vec3::Constant(ring_.radius * half_rad);
    find_lower_planes(bundle, {middle - half, middle + half}, planes_);
    const Eigen::Vector3f along = (cos * ring_.x - sin * ring_.y).cast<float>();
    const Eigen::Vector3f sag = (outward * half_rad / 2).cast<float>();
    using Lanes = Eigen::Array<float, packet_width, 1>;
    suspects_.clear();
    for (std::size_t i = 0; i < bundle.packets().size(); ++i) {
        const auto rise = [&](const Eigen::Vector3f& way) -> Lanes {
            return way.x() * Lanes::Map(planes_[i].rise[0].data()) +
                   way.y() * Lanes::Map(planes_[i].rise[1].data()) +
                   way.z() * Lanes::Map(planes_[i].rise[2].data());
        };
        const Lanes lowest =
            Lanes::Map(planes_[i].centre.data()) - rise(along).abs() - rise(sag).max(0);
        if (lowest.minCoeff() > skin) continue;
        const PacketOf<float>& packet = bundle.packets()[i];
        for (std::uint32_t lane = 0; lane < packet.count; ++lane) {
            if (lowest[lane] <= skin && std::ranges::find(tried_, packet.ids[lane]) == tried_.end())
                suspects_.push_back({planes_[i].centre[lane], packet.ids[lane]});
        }
    }
}

void RingSearch::check_bundle(const Bundle& bundle, Span window) {
    const Span arc = hull_within(arcs_, window);
    if (arc.to <= arc.from) return;
    if (arc.to - arc.from <= widest_checked_rad) {
        list_suspects(bundle, arc);
        if (suspects_.size() <= few_suspects || arc.to - arc.from < shortest_checked_rad) {
            std::ranges::sort(suspects_, {}, &SweepCandidate::lower);
            for (const SweepCandidate& suspect : suspects_) {
                const Span left = hull_within(arcs_, arc);
                if (left.from < left.to) try_sweep(suspect.id);
            }
            return;
        }
        const SweepCandidate deepest = std::ranges::min(suspects_, {}, &SweepCandidate::lower);
        if (deepest.lower < 0) try_sweep(deepest.id);
    }
    const double middle = std::midpoint(arc.from, arc.to);
    check_bundle(bundle, {arc.from, middle});
    check_bundle(bundle, {middle, arc.to});
}

/// Divides the window where the ring crosses the cell's middle planes, as a ray's walk would.
void RingSearch::check_branch(const Branch& branch, const Cell& cell, Span window) {
    const auto crest_of = [&](int axis) {
        return Crest(ring_.above(axis, cell.low[axis] + cell.side / 2));
    };
    const std::array<Crest, 3> crests = {crest_of(0), crest_of(1), crest_of(2)};
    for (Span rest = hull_within(arcs_, window); rest.from < rest.to;) {
        unsigned child = 0;
        double end = rest.to;
        for (unsigned axis = 0; axis < 3; ++axis) {
            const Crest& crest = crests[axis];
            // How far the start is past the place where the ring rises through the plane.
            double past = rest.from + 1e-12 - peaks_rad_[axis] + crest.half_rad;
            past -= full_turn_rad * std::floor(past / full_turn_rad);
            const bool above = crest.crosses ? past < 2 * crest.half_rad : crest.half_rad > 0;
            child |= static_cast<unsigned>(above) << axis;
            if (crest.crosses)
                end = std::min(
                    end, rest.from + 1e-12 + (above ? 2 * crest.half_rad : full_turn_rad) - past);
        }
        if (branch.is_empty(child)) {
            remove_arc(arcs_, {rest.from, end});
        } else if (branch.branches[child]) {
            check_branch(*branch.branches[child], cell.child(child), {rest.from, end});
        } else if (const auto sweeps = branch.sweeps_of(child); !sweeps.empty()) {
            check_bundle(leaves_.of(before_.sweeps(), sweeps, cell.child(child)), {rest.from, end});
        }
        rest = end < rest.to ? hull_within(arcs_, {end, rest.to}) : Span{};
    }
}

Arcs RingSearch::arcs_of(const Band& band) {
    const Station& station = *station_;
    Sinusoid advance = advance_of(station, band);
    const double least = sliding_share * (station.velocity.norm() +
                                          station.turning.norm() * (band.height + band.radius));
    if (advance.level + std::hypot(advance.sine, advance.cosine) <= least || band.radius <= 0)
        return {};
    if (std::abs(advance.level) <= least) advance.level = 0;
    ring_ = {station.pose.tip + band.height * station.pose.axis, station.x, station.y, band.radius};
    arcs_ = {{0, full_turn_rad}};
    keep_positive(arcs_, advance);
    keep_in_stock(arcs_, ring_, before_.stock(), before_.bounds());
    if (arcs_.empty()) return {};

    tried_.clear();
    // What was found last took what the others had left, so it is likeliest to make them needless.
    hints_.assign(useful_.rbegin(), useful_.rend());
    useful_.clear();
    for (const SweepId id : hints_) try_sweep(id);
    if (!arcs_.empty() && !std::exchange(recent_gathered_, true))
        recent_.gather(before_.sweeps(), near_->recent, near_->box);
    if (!near_->recent.empty()) check_bundle(recent_, {0, full_turn_rad});
    check_branch(before_.root(), before_.root_cell(), {0, full_turn_rad});
    for (const auto& [id, until] : near_->unfinished) {
        Sweep sweep = before_.sweeps()[id];
        sweep.until = until;
        take_away(sweep);
    }
    return arcs_;
}

}  // namespace millfield
