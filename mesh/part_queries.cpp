#include "mesh/part_queries.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "core/support/assert.hpp"
#include "octree/cull_list.hpp"
#include "octree/walk.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// Boxes and rays are extended by this, in mm, so that rounding cannot hide a surface that lies on
/// their boundary.
constexpr double rounding_margin = 100 * skin;
/// A box that is wider than this many leaves is divided without a look at their sweeps. A lower
/// value divides flat faces needlessly, and a higher one culls the same lists at level after level.
constexpr double max_leaves_across = 4;

/// Calls `visit(node, shared)` for each leaf or empty node that meets the box, with the part of the
/// box that lies in it. It stops at the first for which that returns true, and says whether it did.
template <class Visit>
bool any_leaf(const Workpiece& part, const Box& box, const Visit& visit) {
    const Box within = box.intersection(part.bounds());
    return walk_octree(part.root_node(), [&](const OctreeNode& node) {
        const Box shared = within.intersection(node.cell.box());
        if (shared.isEmpty()) return WalkStep::skip;
        if (node.is_branch()) return WalkStep::descend;
        return visit(node, shared) ? WalkStep::stop : WalkStep::skip;
    });
}

/// A box within one leaf, and the sweeps that may form surface in it.
struct BoxInLeaf {
    Box box;
    std::span<const SweepId> sweeps;

    [[nodiscard]] Box octant(unsigned index) const {
        return Box(box.center()).extend(box.corner(static_cast<Box::CornerType>(index)));
    }
};

/// Whether there is material at the centre of the box, or of any box that comes from dividing it
/// down to `min_side`. Boxes that hold no stock, or that one sweep removes, are left out.
bool has_material(const BoxInLeaf& start, double min_side, const Workpiece& part, Tracer& tracer) {
    const auto visit = [&](const BoxInLeaf& piece) {
        if (tracer.is_material(piece.box.center())) return WalkStep::stop;
        const bool is_last = piece.sweeps.empty() || piece.box.sizes().maxCoeff() <= min_side;
        return is_last ? WalkStep::skip : WalkStep::descend;
    };
    const auto children = [&](const BoxInLeaf& parent, const auto& enter) -> bool {
        std::array<std::optional<Box>, 8> octants;
        for (unsigned i = 0; i < 8; ++i) {
            if (overlap(part.stock(), parent.octant(i)) != Overlap::none)
                octants[i] = parent.octant(i);
        }
        const std::array<CulledList, 8> culled = cull_list(part.sweeps(), parent.sweeps, octants);
        for (unsigned i = 0; i < 8; ++i) {
            if (octants[i] && !culled[i].emptied &&
                enter(BoxInLeaf{parent.octant(i), culled[i].sweeps}))
                return true;
        }
        return false;
    };
    return walk_octree(start, visit, children);
}

/// The span of an edge, measured from -1 to 1, in which some sweep's lower plane is not positive.
/// No sweep can cut the edge outside that span.
Span possible_air_span(const Bundle& bundle, const std::vector<LowerPlanes>& planes) {
    Span possible{1, -1};
    for (std::size_t packet = 0; packet < bundle.packets().size(); ++packet) {
        const auto& [centres, rises] = planes[packet];
        for (std::size_t lane = 0; lane < bundle.packets()[packet].count; ++lane) {
            const double centre = centres[lane];
            const double rise = rises[0][lane] + rises[1][lane] + rises[2][lane];
            if (centre > std::abs(rise)) continue;
            possible.from =
                std::min(possible.from, centre <= rise || rise >= 0 ? -1 : -centre / rise);
            possible.to = std::max(possible.to, centre <= -rise || rise <= 0 ? 1 : -centre / rise);
        }
    }
    return possible;
}

}  // namespace

std::optional<Hit> PartQueries::surface_near(const Vec3& point, const Vec3& outward, double reach) {
    // In a narrow groove, a ray from the full reach starts in the opposite wall, so a shorter one
    // is tried next.
    for (const double lift : {reach, reach / 8}) {
        std::optional<Hit> hit =
            tracer_.first_hit({point + lift * outward, -outward}, lift + reach);
        if (!hit || hit->distance > 0) return hit;
    }
    return std::nullopt;
}

/// Finds the first surface between a point in the air and a point in the material. If rounding
/// hides it from the ray, it is taken to be at the latter.
Hit PartQueries::end_of_air(const Vec3& air, const Vec3& material) {
    const Vec3 direction = (material - air).normalized();
    const double length = (material - air).norm();
    const std::optional<Hit> hit = tracer_.first_hit({air, direction}, length + rounding_margin);
    return hit ? *hit : Hit{length, material, -direction, std::nullopt};
}

std::vector<Hit> PartQueries::crossings(const Box& edge, bool starts_in_material,
                                        bool ends_in_material) {
    MILLFIELD_ASSERT((edge.sizes().array() > 0).count() == 1);
    std::vector<Hit> found;
    Box solid = edge;
    if (!starts_in_material) {
        const std::optional<Hit> entry =
            ends_in_material
                ? end_of_air(edge.min(), edge.max())
                : tracer_.first_hit({edge.min(), edge.sizes().normalized()}, edge.sizes().sum());
        if (!entry) return {};
        found.push_back(*entry);
        solid.min() = entry->point;
    }
    if (ends_in_material) {
        add_gaps(solid, found);
        return found;
    }
    const Hit exit = end_of_air(edge.max(), solid.min());
    solid.max() = exit.point;
    // An edge that only grazes the material does not cross it.
    if (!starts_in_material && solid.sizes().sum() < rounding_margin) return {};
    add_gaps(solid, found);
    found.push_back(exit);
    return found;
}

/// Appends the crossings of an edge that has material at both ends. A ray can only go from air to
/// material, so the edge is searched for a point in the air, and rays go both ways from there.
void PartQueries::add_gaps(const Box& edge, std::vector<Hit>& found) {
    if (edge.sizes().sum() <= accuracy_) return;
    const Vec3 inset = edge.sizes().normalized() * (accuracy_ / 4);
    const std::optional<Vec3> air = air_in({edge.min() + inset, edge.max() - inset});
    if (!air) return;
    const Hit exit = end_of_air(*air, edge.min());
    const Hit entry = end_of_air(*air, edge.max());
    add_gaps({edge.min(), exit.point}, found);
    found.push_back(exit);
    found.push_back(entry);
    add_gaps({entry.point, edge.max()}, found);
}

/// Finds a point of the edge that is in the air: between two shells of mesh stock, in an empty
/// cell, or in a sweep.
std::optional<Vec3> PartQueries::air_in(const Box& edge) {
    if (std::holds_alternative<Mesh>(part_.stock())) {
        const Ray ray{edge.min(), edge.sizes().normalized()};
        find_stock_intervals(part_.stock(), ray, intervals_);
        for (std::size_t i = 1; i < intervals_.size(); ++i) {
            const Span gap{intervals_[i - 1].to, intervals_[i].from};
            if (gap.to - gap.from > rounding_margin && gap.to < edge.sizes().sum())
                return ray.at((gap.from + gap.to) / 2);
        }
    }
    std::optional<Vec3> air;
    any_leaf(part_, edge, [&](const OctreeNode& leaf, const Box& shared) {
        if (leaf.empty) air = shared.center();
        if (!leaf.sweeps.empty()) {
            bundle_.gather(sweeps(), leaf.sweeps.ids(), shared);
            air = air_in_bundle(shared);
        }
        return air.has_value();
    });
    return air;
}

/// Bisects the edge in search of a point that a sweep of `bundle_` removes. Each half is first
/// trimmed to the span that the sweeps' lower planes allow.
std::optional<Vec3> PartQueries::air_in_bundle(const Box& edge) {
    find_lower_planes(bundle_, edge, planes_);
    const Span possible = possible_air_span(bundle_, planes_);
    if (possible.from >= possible.to) return std::nullopt;
    const Vec3 half = edge.sizes() / 2;
    const Box rest(edge.center() + possible.from * half, edge.center() + possible.to * half);
    if (!is_material(rest.center())) return rest.center();
    if (rest.sizes().sum() <= 2 * accuracy_) return std::nullopt;
    const std::optional<Vec3> air = air_in_bundle({rest.min(), rest.center()});
    return air ? air : air_in_bundle({rest.center(), rest.max()});
}

BoxContents PartQueries::contents_of(const Box& box) const {
    const Box wider = grown(box, rounding_margin);
    const Box within = wider.intersection(part_.bounds());
    const Overlap stock = within.isEmpty() ? Overlap::none : overlap(part_.stock(), within);
    BoxContents contents;
    contents.uniform = stock == Overlap::none;
    contents.has_small_leaves =
        !contents.uniform &&
        any_leaf(part_, within, [&](const OctreeNode& leaf, const Box& /*shared*/) {
            return !leaf.sweeps.empty() && max_leaves_across * leaf.cell.side < box.sizes().x();
        });
    if (contents.uniform || contents.has_small_leaves) return contents;

    bool air = stock == Overlap::part || !part_.bounds().contains(wider);
    bool material = false;
    std::vector<SweepId>& list = contents.sweeps;
    any_leaf(part_, within, [&](const OctreeNode& leaf, const Box& shared) {
        CulledList culled{leaf.empty, {}};
        if (!leaf.sweeps.empty())
            culled = std::move(cull_list(sweeps(), leaf.sweeps.ids(), {shared})[0]);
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

bool PartQueries::finds_material(const Box& box, double min_side) {
    return any_leaf(part_, box, [&](const OctreeNode& leaf, const Box& shared) {
        return !leaf.empty && has_material({shared, leaf.sweeps.ids()}, min_side, part_, tracer_);
    });
}

}  // namespace millfield
