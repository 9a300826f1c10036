#include "mesh/part_queries.hpp"

#include <algorithm>

#include "octree/cull_list.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// Boxes are wider by this, so that no rounding puts surface on the edge of a uniform one.
constexpr double margin = 100 * skin;
/// A box this many times as wide as a leaf is crowded. Less divides flat faces for nothing, and
/// more sifts the same leaves at level after level.
constexpr double crowding = 4;

struct Leaf {
    /// What it shares with the box that was asked about.
    Box box;
    double side;
    bool empty;
    LeafList sweeps;
};

/// Stops at the first leaf for which `visit` is true, and says whether there was one.
template <class Visit>
bool any_leaf(const Branch& branch, const Cell& cell, const Box& box, const Visit& visit) {
    for (unsigned i = 0; i < 8; ++i) {
        const Cell child = cell.child(i);
        const Box shared = box.intersection(child.box());
        if (shared.isEmpty()) continue;
        if (branch.branches[i]
                ? any_leaf(*branch.branches[i], child, box, visit)
                : visit(Leaf{shared, child.side, branch.is_empty(i), branch.sweeps_of(i)})) {
            return true;
        }
    }
    return false;
}

template <class Visit>
bool any_leaf(const Workpiece& part, const Box& box, const Visit& visit) {
    return any_leaf(part.root(), part.root_cell(), box.intersection(part.bounds()), visit);
}

Box octant(const Box& box, unsigned index) {
    return Box(box.center()).extend(box.corner(static_cast<Box::CornerType>(index)));
}

bool search(Tracer& tracer, const Workpiece& part, const Box& box, std::span<const SweepId> sweeps,
            double finest) {
    if (tracer.is_material(box.center())) return true;
    if (sweeps.empty() || box.sizes().maxCoeff() <= finest) return false;
    std::array<std::optional<Box>, 8> octants;
    for (unsigned i = 0; i < 8; ++i) {
        if (overlap(part.stock(), octant(box, i)) != Overlap::none) octants[i] = octant(box, i);
    }
    const std::array<CulledList, 8> culled = cull_list(part.sweeps(), sweeps, octants);
    for (unsigned i = 0; i < 8; ++i) {
        if (!octants[i] || culled[i].emptied) continue;
        if (search(tracer, part, octant(box, i), culled[i].sweeps, finest)) return true;
    }
    return false;
}

/// The part of a stretch, from -1 to 1, where some plane is not positive.
Span doubtful_span(const Bundle& bundle, const std::vector<LowerPlanes>& planes) {
    Span doubt{1, -1};
    for (std::size_t packet = 0; packet < bundle.packets().size(); ++packet) {
        const auto& [centres, rises] = planes[packet];
        for (std::size_t lane = 0; lane < bundle.packets()[packet].count; ++lane) {
            const double centre = centres[lane];
            const double rise = rises[0][lane] + rises[1][lane] + rises[2][lane];
            if (centre > std::abs(rise)) continue;
            doubt.from = std::min(doubt.from, centre <= rise || rise >= 0 ? -1 : -centre / rise);
            doubt.to = std::max(doubt.to, centre <= -rise || rise <= 0 ? 1 : -centre / rise);
        }
    }
    return doubt;
}

}  // namespace

std::optional<Hit> Gauge::touch(const Vec3& point, const Vec3& outward, double reach) {
    // In a narrow groove, a start at the full reach is in the opposite wall.
    for (const double lift : {reach, reach / 8}) {
        std::optional<Hit> hit =
            tracer_.first_hit({point + lift * outward, -outward}, lift + reach);
        if (!hit || hit->distance > 0) return hit;
    }
    return std::nullopt;
}

/// If rounding hides the surface from the ray, it is at the far end.
Hit Gauge::end_of_air(const Vec3& air, const Vec3& material) {
    const Vec3 direction = (material - air).normalized();
    const double length = (material - air).norm();
    const std::optional<Hit> hit = tracer_.first_hit({air, direction}, length + margin);
    return hit ? *hit : Hit{length, material, -direction, std::nullopt};
}

std::vector<Hit> Gauge::crossings(const Box& stretch, bool starts_in_material,
                                  bool ends_in_material) {
    std::vector<Hit> found;
    Box solid = stretch;
    if (!starts_in_material) {
        const std::optional<Hit> entry =
            ends_in_material ? end_of_air(stretch.min(), stretch.max())
                             : tracer_.first_hit({stretch.min(), stretch.sizes().normalized()},
                                                 stretch.sizes().sum());
        if (!entry) return {};
        found.push_back(*entry);
        solid.min() = entry->point;
    }
    if (ends_in_material) {
        add_gaps(solid, found);
        return found;
    }
    const Hit exit = end_of_air(stretch.max(), solid.min());
    solid.max() = exit.point;
    if (!starts_in_material && solid.sizes().sum() < margin) return {};
    add_gaps(solid, found);
    found.push_back(exit);
    return found;
}

/// Rays only find the way out of air. So a stretch that has material at both ends is searched for
/// a point in the air, and rays go both ways from there.
void Gauge::add_gaps(const Box& stretch, std::vector<Hit>& found) {
    if (stretch.sizes().sum() <= accuracy_) return;
    const Vec3 inset = stretch.sizes().normalized() * (accuracy_ / 4);
    const std::optional<Vec3> air = air_in({stretch.min() + inset, stretch.max() - inset});
    if (!air) return;
    const Hit exit = end_of_air(*air, stretch.min());
    const Hit entry = end_of_air(*air, stretch.max());
    add_gaps({stretch.min(), exit.point}, found);
    found.push_back(exit);
    found.push_back(entry);
    add_gaps({entry.point, stretch.max()}, found);
}

std::optional<Vec3> Gauge::air_in(const Box& stretch) {
    if (std::holds_alternative<Mesh>(part_.stock())) {
        const Ray ray{stretch.min(), stretch.sizes().normalized()};
        find_stock_intervals(part_.stock(), ray, intervals_);
        for (std::size_t i = 1; i < intervals_.size(); ++i) {
            const Span gap{intervals_[i - 1].to, intervals_[i].from};
            if (gap.to - gap.from > margin && gap.to < stretch.sizes().sum())
                return ray.at((gap.from + gap.to) / 2);
        }
    }
    std::optional<Vec3> air;
    any_leaf(part_, stretch, [&](const Leaf& leaf) {
        if (leaf.empty) air = leaf.box.center();
        if (!leaf.sweeps.empty()) {
            bundle_.gather(sweeps(), leaf.sweeps.ids(), leaf.box);
            air = air_in_bundle(leaf.box);
        }
        return air.has_value();
    });
    return air;
}

/// Halves the stretch, and keeps of each half only what the sweeps' lower planes leave in doubt.
std::optional<Vec3> Gauge::air_in_bundle(const Box& stretch) {
    find_lower_planes(bundle_, stretch, planes_);
    const Span doubt = doubtful_span(bundle_, planes_);
    if (doubt.from >= doubt.to) return std::nullopt;
    const Vec3 half = stretch.sizes() / 2;
    const Box rest(stretch.center() + doubt.from * half, stretch.center() + doubt.to * half);
    if (!is_material(rest.center())) return rest.center();
    if (rest.sizes().sum() <= 2 * accuracy_) return std::nullopt;
    const std::optional<Vec3> air = air_in_bundle({rest.min(), rest.center()});
    return air ? air : air_in_bundle({rest.center(), rest.max()});
}

Contents Gauge::contents_of(const Box& box) const {
    const Box wider = grown(box, margin);
    const Box within = wider.intersection(part_.bounds());
    const Overlap stock = within.isEmpty() ? Overlap::none : overlap(part_.stock(), within);
    Contents contents;
    contents.uniform = stock == Overlap::none;
    contents.crowded = !contents.uniform && any_leaf(part_, within, [&](const Leaf& leaf) {
        return !leaf.sweeps.empty() && crowding * leaf.side < box.sizes().x();
    });
    if (contents.uniform || contents.crowded) return contents;

    bool air = stock == Overlap::part || !part_.bounds().contains(wider);
    bool material = false;
    std::vector<SweepId>& list = contents.sweeps;
    any_leaf(part_, within, [&](const Leaf& leaf) {
        CulledList culled{leaf.empty, {}};
        if (!leaf.sweeps.empty())
            culled = std::move(cull_list(sweeps(), leaf.sweeps.ids(), {leaf.box})[0]);
        air = air || culled.emptied || !culled.sweeps.empty();
        material = material || !culled.emptied;
        list.insert(list.end(), culled.sweeps.begin(), culled.sweeps.end());
        return false;
    });
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
    contents.uniform = !(air && material);
    return contents;
}

bool Gauge::finds_material(const Box& box, double finest) {
    return any_leaf(part_, box, [&](const Leaf& leaf) {
        return !leaf.empty && search(tracer_, part_, leaf.box, leaf.sweeps.ids(), finest);
    });
}

}  // namespace millfield
