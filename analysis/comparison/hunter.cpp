#include "analysis/comparison/hunter.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// Trims may go on taking slivers, so a lair is halved this often whatever they do. More often
/// would chop up the long thin lairs along a ridge.
constexpr unsigned steps_between_halvings = 16;
/// Looking at this many costs about as much as a step.
constexpr std::size_t triangles_per_step = 32;

/// Whether the probe is on that side of the bar's round face. If not, trims the lair.
bool keep_bar_side(Lair& lair, const Cylinder& bar, MeshSide side) {
    const auto across = [&](const Vec3& point) {
        Vec3 offset = point - bar.base;
        offset[bar.axis] = 0;
        return offset;
    };
    const double radius = bar.diameter / 2;
    if (static_cast<double>(side) * (across(lair.probe).norm() - radius) > film / 2) return true;
    const Vec3 outward = across(lair.probe).normalized();
    if (side == MeshSide::inside) {
        lair.keep({outward, outward.dot(bar.base) + radius - film});
        return false;
    }
    Polytope::Values values;
    std::ranges::transform(lair.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return across(corner).norm() - radius - film;
    });
    lair.carve(values, outward);
    lair.suggest(outward.cross(Vec3::Unit(bar.axis)), lair.probe);
    return false;
}

}  // namespace

Hunter::Hunter(const Workpiece& part, const Mesh& design, const Progress& progress)
    : stock_(part.stock()), progress_(progress), design_(design), sweeps_(part.sweeps()) {
    if (const auto* mesh = std::get_if<Mesh>(&stock_)) stock_mesh_.emplace(*mesh);
}

void Hunter::trim_by_design(Lair& lair, double depth) {
    const double margin = margin_at(depth);
    steps_ += design_.trim(lair, side_, depth + margin, margin / 4) / triangles_per_step;
}

bool Hunter::keep_stock_side(Lair& lair, MeshSide side) {
    if (!stock_mesh_) return keep_bar_side(lair, std::get<Cylinder>(stock_), side);
    if (stock_mesh_->depth_at(lair.probe, side) > film / 2) return true;
    steps_ += stock_mesh_->trim(lair, side, film, film / 4) / triangles_per_step;
    return false;
}

bool Hunter::keep_quarry(Lair& lair) {
    switch (covert_.quarry) {
        case Quarry::any_point: return true;
        case Quarry::swept: return sweeps_.keep_swept(lair, spawned_);
        case Quarry::beyond_stock: return keep_stock_side(lair, MeshSide::outside);
        case Quarry::material: break;
    }
    const bool uncut = sweeps_.keep_material(lair);
    if (lair.lost_probe || !covert_.at_stock_face) return uncut;
    return keep_stock_side(lair, MeshSide::inside) && uncut;
}

/// The design goes first, since on a sound part it leaves little for the sweeps.
void Hunter::enter(const Covert& covert, double depth) {
    covert_ = covert;
    side_ = covert.quarry == Quarry::material ? MeshSide::outside : MeshSide::inside;
    steps_ = 0;
    lairs_.clear();
    Lair& lair = lairs_.emplace_back(covert.box);
    lair.aim();
    trim_by_design(lair, depth);
    if (lair.shape.empty()) {
        lairs_.clear();
    } else if (!covert.sweeps.empty()) {
        lair.sweeps = sweeps_.enter(covert.box, covert.sweeps);
    }
}

std::optional<Sighting> Hunter::step(double depth) {
    ++steps_;
    progress_.check();
    Lair& lair = lairs_.back();
    lair.aim();
    const bool is_quarry = keep_quarry(lair);
    if (!lair.lost_probe) {
        const double found = design_.depth_at(lair.probe, side_);
        if (found > depth && is_quarry) return Sighting{lair.probe, found};
        if (found <= depth) trim_by_design(lair, depth);
    }
    // The probe fails a condition with room to spare, so all of a lair this small does.
    if (lair.shape.empty() || lair.radius < film / 2) {
        lairs_.pop_back();
    } else if (const bool due = lair.steps % steps_between_halvings == 0; due || !lair.lost_probe) {
        if (due) lair.suggested.reset();
        lairs_.push_back(lair.split());
        if (lairs_.back().shape.empty()) lairs_.pop_back();
    }
    std::ranges::move(spawned_, std::back_inserter(lairs_));
    spawned_.clear();
    return std::nullopt;
}

Hunter::Result Hunter::find(const Covert& covert, double depth, std::size_t effort) {
    enter(covert, depth);
    Result result;
    while (!lairs_.empty() && !result.sighting) {
        if (steps_ > effort) return {.gave_up = true};
        result.sighting = step(depth);
    }
    for (const Lair& lair : lairs_) result.extent.extend(lair.shape.bounds());
    return result;
}

Sighting Hunter::deepest(const Covert& covert, Sighting known) {
    enter(covert, known.depth);
    while (!lairs_.empty()) known = step(known.depth).value_or(known);
    return known;
}

}  // namespace millfield
