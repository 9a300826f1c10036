#include "mesh/polygon_cuts.hpp"

#include <algorithm>
#include <bit>

namespace millfield {
namespace {

/// Two faces at a corner whose cosine is above this (4°) are one face that curves.
constexpr double same_face_cosine = 0.9975;

/// A vertex of a crease as its left side (0) or its right side (1) sees it.
SurfaceVertex side_of(const CreaseEnds& joint, std::size_t side) {
    const SurfaceFace& before = joint.from.faces()[side];
    const SurfaceFace& after = joint.to.faces()[side];
    if (before.normal.dot(after.normal) > same_face_cosine) return {joint.from.point, before};
    const bool is_ridge =
        joint.to.tangent().dot(before.normal) < joint.from.tangent().dot(after.normal);
    return {joint.from.point, before, after, is_ridge};
}

}  // namespace

void Cut::add_border(std::uint64_t border) {
    for (PolygonCorner& corner : left) corner.borders |= border;
    for (PolygonCorner& corner : right) corner.borders |= border;
}

std::pair<Polygon, Polygon> sides_of(const Polygon& polygon, std::size_t first, std::size_t last,
                                     Cut cut) {
    const auto at = [&](std::size_t i) { return polygon.begin() + static_cast<std::ptrdiff_t>(i); };
    cut.left.insert(cut.left.end(), at(last + 1), polygon.end());
    cut.left.insert(cut.left.end(), polygon.begin(), at(first));
    std::ranges::reverse(cut.right);
    cut.right.insert(cut.right.end(), at(first + 1), at(last));
    return {std::move(cut.left), std::move(cut.right)};
}

std::uint64_t new_border(const Polygon& polygon, int count) {
    std::uint64_t used = 0;
    for (const PolygonCorner& corner : polygon) used |= corner.borders;
    return std::countl_zero(used) < count ? 0 : std::bit_floor(used) << 1U;
}

PolygonCorner CutMaker::add_vertex(const SurfaceVertex& vertex) {
    const auto index = static_cast<std::uint32_t>(mesh_vertices_.size());
    mesh_vertices_.push_back(vertex.point);
    return {&vertices_.emplace_back(vertex), index, 0};
}

Cut CutMaker::along_section(const PolygonCorner& from, const PolygonCorner& to,
                            const Polyline& curve) {
    Polygon corners;
    corners.reserve(curve.size() + 3);
    corners.push_back(from);
    for (const SurfaceVertex& vertex : curve) corners.push_back(add_vertex(vertex));
    if (curve.empty() && (from.borders & to.borders) != 0)
        corners.push_back(add_vertex(spacer_between(*from.vertex, *to.vertex, centre_, accuracy_)));
    corners.push_back(to);
    return {corners, std::move(corners)};
}

Cut CutMaker::along_crease(const PolygonCorner& from, const PolygonCorner& to,
                           const CreaseEnds& ends, const CreaseLine& curve) {
    Cut cut;
    const auto add = [&](PolygonCorner corner, const CreaseEnds& joint) {
        corner.vertex = &vertices_.emplace_back(side_of(joint, 0));
        cut.left.push_back(corner);
        corner.vertex = &vertices_.emplace_back(side_of(joint, 1));
        cut.right.push_back(corner);
    };
    add(from, {ends.from, ends.from});
    for (const CreaseEnds& joint : curve) add(add_vertex(joint.from), joint);
    if (curve.empty() && (from.borders & to.borders) != 0) {
        SurfaceVertex spacer = ends.from;
        spacer.point = spacer_between(ends.from, ends.to, centre_, accuracy_).point;
        add(add_vertex(spacer), {spacer, spacer});
    }
    add(to, {ends.to, ends.to});
    return cut;
}

}  // namespace millfield
