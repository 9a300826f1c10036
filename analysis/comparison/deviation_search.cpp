#include "analysis/comparison/deviation_search.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// Trims may go on taking slivers, so a candidate is halved this often whatever they do. More often
/// would chop up the long thin candidates along a ridge.
constexpr unsigned steps_between_halvings = 16;
/// Looking at this many counts as a step. With more, a cell of many triangles is divided too late.
constexpr std::size_t triangles_per_step = 8;

/// Whether the probe is on that side of the bar's round face. If not, trims the candidate.
bool keep_bar_side(Candidate& candidate, const Cylinder& bar, MeshSide side) {
    const double radius = bar.diameter / 2;
    if (static_cast<double>(side) * (from_axis(bar, candidate.probe).norm() - radius) > film / 2)
        return true;
    const Vec3 outward = from_axis(bar, candidate.probe).normalized();
    if (side == MeshSide::inside) {
        candidate.keep({outward, outward.dot(bar.base) + radius - film});
        return false;
    }
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return from_axis(bar, corner).norm() - radius - film;
    });
    candidate.carve(values, outward);
    candidate.suggest(outward.cross(Vec3::Unit(bar.axis)), candidate.probe);
    return false;
}

}  // namespace

FaultSearch::FaultSearch(const Workpiece& part, const Mesh& design, const Progress& progress)
    : stock_(part.stock()), progress_(progress), design_(design), sweeps_(part.sweeps()) {
    if (const auto* mesh = std::get_if<Mesh>(&stock_)) stock_mesh_.emplace(*mesh);
}

void FaultSearch::trim_by_design(Candidate& candidate, double depth) {
    const double margin = margin_at(depth);
    steps_ += design_.trim(candidate, side_, depth + margin, margin / 4) / triangles_per_step;
}

bool FaultSearch::keep_stock_side(Candidate& candidate, MeshSide side) {
    if (!stock_mesh_) return keep_bar_side(candidate, std::get<Cylinder>(stock_), side);
    if (stock_mesh_->depth_at(candidate.probe, side) > film / 2) return true;
    steps_ += stock_mesh_->trim(candidate, side, film, film / 4) / triangles_per_step;
    return false;
}

bool FaultSearch::keep_sought(Candidate& candidate) {
    switch (site_.sought) {
        case Sought::any_point: return true;
        case Sought::swept: return sweeps_.keep_swept(candidate, spawned_);
        case Sought::beyond_stock: return keep_stock_side(candidate, MeshSide::outside);
        case Sought::material: break;
    }
    const bool uncut = sweeps_.keep_material(candidate);
    if (candidate.lost_probe || !site_.at_stock_face) return uncut;
    return keep_stock_side(candidate, MeshSide::inside) && uncut;
}

/// The design goes first, since on a sound part it leaves little for the sweeps.
void FaultSearch::enter(const SearchBox& site, double depth) {
    site_ = site;
    side_ = site.sought == Sought::material ? MeshSide::outside : MeshSide::inside;
    steps_ = 0;
    candidates_.clear();
    Candidate& candidate = candidates_.emplace_back(site.box);
    candidate.aim();
    trim_by_design(candidate, depth);
    // Each kind of fault is sought from the same centre.
    design_.remember();
    if (candidate.shape.empty()) {
        candidates_.clear();
    } else if (!site.sweeps.empty()) {
        candidate.sweeps = sweeps_.enter(site.box, site.sweeps);
    }
}

std::optional<Witness> FaultSearch::step(double depth) {
    ++steps_;
    progress_.check();
    Candidate& candidate = candidates_.back();
    candidate.aim();
    const bool is_sought = keep_sought(candidate);
    if (!candidate.lost_probe) {
        const double found = design_.depth_at(candidate.probe, side_);
        if (found > depth && is_sought) return Witness{candidate.probe, found};
        if (found <= depth) trim_by_design(candidate, depth);
    }
    // The probe fails a condition with room to spare, so all of a candidate this small does.
    if (candidate.shape.empty() || candidate.radius < film / 2) {
        candidates_.pop_back();
    } else if (const bool due = candidate.steps % steps_between_halvings == 0;
               due || !candidate.lost_probe) {
        if (due) candidate.suggested.reset();
        candidates_.push_back(candidate.split());
        if (candidates_.back().shape.empty()) candidates_.pop_back();
    }
    std::ranges::move(spawned_, std::back_inserter(candidates_));
    spawned_.clear();
    return std::nullopt;
}

FaultSearch::Result FaultSearch::find(const SearchBox& site, double depth, std::size_t effort) {
    enter(site, depth);
    Result result;
    while (!candidates_.empty() && !result.witness) {
        if (steps_ > effort) return {.gave_up = true};
        result.witness = step(depth);
    }
    for (const Candidate& candidate : candidates_) result.extent.extend(candidate.shape.bounds());
    return result;
}

Witness FaultSearch::deepest(const SearchBox& site, Witness known) {
    enter(site, known.depth);
    while (!candidates_.empty()) known = step(known.depth).value_or(known);
    return known;
}

}  // namespace millfield
