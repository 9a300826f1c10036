#include "mesh/loops.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The cost of joining two crossings of a square that is perpendicular to `axis`. It is low if the
/// straight line between them follows the surface at both ends.
double chord_cost(const SurfaceVertex& exit, const SurfaceVertex& entry, int axis) {
    const auto outward = [&](const SurfaceVertex& vertex) -> Vec3 {
        return in_plane(vertex.faces()[0].normal, Vec3::Unit(axis)).normalized();
    };
    const Vec3 right = (entry.point - exit.point).normalized().cross(Vec3::Unit(axis));
    return -right.dot(outward(exit) + outward(entry));
}

using IndexPairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// Pairs an even number of points on a circle by chords that do not cross, at the least total cost,
/// by dynamic programming. A greedy choice would run a floor straight under a thin wall that stands
/// on it.
template <class PairCost>
IndexPairs best_pairs(std::size_t count, const PairCost& cost) {
    MILLFIELD_ASSERT(count % 2 == 0);
    if (count <= 2) return count == 0 ? IndexPairs{} : IndexPairs{{0, 1}};
    // For each run of consecutive points, the table has its least cost and the partner of its first
    // point.
    std::vector<std::pair<double, std::size_t>> table((count + 1) * (count + 1));
    const auto run = [&](std::size_t first, std::size_t end) -> auto& {
        return table[first * (count + 1) + end];
    };
    for (std::size_t first = count; first-- > 0;) {
        for (std::size_t partner = first + 1; partner < count; partner += 2) {
            const double inner = cost(first, partner) + run(first + 1, partner).first;
            for (std::size_t end = partner + 1; end <= count; end += 2) {
                const std::pair choice{inner + run(partner + 1, end).first, partner};
                if (partner == first + 1 || choice < run(first, end)) run(first, end) = choice;
            }
        }
    }
    IndexPairs pairs;
    for (IndexPairs runs{{0, count}}; !runs.empty();) {
        const auto [first, end] = runs.back();
        runs.pop_back();
        if (first == end) continue;
        const std::size_t partner = run(first, end).second;
        pairs.emplace_back(first, partner);
        runs.insert(runs.end(), {{first + 1, partner}, {partner + 1, end}});
    }
    return pairs;
}

}  // namespace

bool LoopFinder::is_material(const LatticePoint& corner) {
    const auto [cached, is_new] = corners_.try_emplace(Lattice::key_of(corner));
    if (is_new) cached->second = queries_.is_material(lattice_.point_at(corner));
    return cached->second;
}

/// Appends the crossings of the edge between two lattice points, in that direction. The edge is
/// halved if any of the four cubes around it is divided.
void LoopFinder::add_crossings(const LatticePoint& from, const LatticePoint& to, int side,
                               std::vector<EdgeCrossing>& crossings) {
    const LatticePoint middle = (from + to) / 2;
    const std::uint64_t key = Lattice::key_of(middle);
    auto known = edges_.find(key);
    if (known == edges_.end()) {
        const LatticePoint along = (to - middle).cwiseAbs();
        const LatticePoint u(along.z(), along.x(), along.y());
        const LatticePoint v(along.y(), along.z(), along.x());
        if (lattice_.is_divided(middle + u + v) || lattice_.is_divided(middle + u - v) ||
            lattice_.is_divided(middle - u + v) || lattice_.is_divided(middle - u - v)) {
            add_crossings(from, middle, side, crossings);
            add_crossings(middle, to, side, crossings);
            return;
        }
        const LatticePoint low = middle - along;
        const LatticePoint high = middle + along;
        const Box edge(lattice_.point_at(low), lattice_.point_at(high));
        known = edges_.emplace(key, queries_.crossings(edge, is_material(low), is_material(high)))
                    .first;
    }
    const std::vector<Hit>& hits = known->second;
    const auto count = static_cast<std::uint32_t>(hits.size());
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint32_t number = to.sum() > from.sum() ? i : count - 1 - i;
        crossings.push_back({{{key, number}, SurfaceVertex(hits[number])},
                             side,
                             is_material(from) == (i % 2 == 1)});
    }
}

const std::vector<LoopFinder::LoopSegment>& LoopFinder::segments_of(const LatticePoint& square,
                                                                    int axis) {
    const auto [cached, is_new] = squares_.try_emplace(Lattice::key_of(square));
    std::vector<LoopSegment>& segments = cached->second;
    if (!is_new) return segments;
    const LatticePoint u = half_size_of(square) * LatticePoint::Unit((axis + 1) % 3);
    const LatticePoint v = half_size_of(square) * LatticePoint::Unit((axis + 2) % 3);
    const std::array<LatticePoint, 4> corners{square - u - v, square + u - v, square + u + v,
                                              square - u + v};
    std::vector<EdgeCrossing> crossings;
    for (int side = 0; side < 4; ++side)
        add_crossings(corners[side], corners[(side + 1) % 4], side, crossings);
    if (crossings.empty()) return segments;
    const auto cost = [&](std::size_t a, std::size_t b) {
        if (crossings[a].enters) std::swap(a, b);
        return chord_cost(crossings[a].vertex.vertex, crossings[b].vertex.vertex, axis);
    };
    const Box box(lattice_.point_at(corners[0]), lattice_.point_at(corners[2]));
    const BoxContents contents = queries_.contents_of(box);
    ErrorSearch errors(queries_, box, contents);
    CurveTracer tracer(queries_, errors, box);
    std::uint32_t numbered = 0;
    for (auto [exit, entry] : best_pairs(crossings.size(), cost)) {
        if (crossings[exit].enters) std::swap(exit, entry);
        MILLFIELD_ASSERT(!crossings[exit].enters && crossings[entry].enters);
        const LoopVertex& from = crossings[exit].vertex;
        const LoopVertex& to = crossings[entry].vertex;
        const std::optional<Polyline> curve =
            tracer.section(from.vertex, to.vertex, Vec3::Unit(axis));
        Polyline between = curve.value_or(Polyline());
        // The adjoining square may join the same two crossings, and four triangles would then
        // share one edge.
        if (between.empty() && crossings[exit].side == crossings[entry].side)
            between = {spacer_between(from.vertex, to.vertex, box.center(), queries_.accuracy())};
        LoopSegment& segment = segments.emplace_back(LoopSegment{{from}, !curve});
        for (const SurfaceVertex& vertex : between)
            segment.vertices.push_back({{cached->first, numbered++}, vertex});
        segment.vertices.push_back(to);
    }
    return segments;
}

/// Appends the segments of one face of a cube, directed so that they link up into loops. `outward`
/// is 1 or -1, as the face looks along `axis` or against it.
void LoopFinder::add_face(const LatticePoint& square, int axis, int outward,
                          std::vector<DirectedSegment>& segments) {
    const int half = half_size_of(square);
    if (lattice_.is_divided(square + outward * half * LatticePoint::Unit(axis))) {
        for (const int u : {-half / 2, half / 2}) {
            for (const int v : {-half / 2, half / 2}) {
                add_face(square + u * LatticePoint::Unit((axis + 1) % 3) +
                             v * LatticePoint::Unit((axis + 2) % 3),
                         axis, outward, segments);
            }
        }
        return;
    }
    for (const LoopSegment& segment : segments_of(square, axis))
        segments.push_back({&segment, outward > 0, (outward > 0 ? 8U : 1U) << axis});
}

CubeLoops LoopFinder::loops_of(const LatticePoint& cube) {
    std::vector<DirectedSegment> segments;
    for (int axis = 0; axis < 3; ++axis) {
        for (const int outward : {-1, 1})
            add_face(cube + outward * half_size_of(cube) * LatticePoint::Unit(axis), axis, outward,
                     segments);
    }
    CubeLoops result;
    Loop loop;
    unsigned last_face = 0;
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
        result.has_lost_curve = result.has_lost_curve || segment->segment->is_lost;
        for (std::size_t i = 0; i + 1 < segment->size(); ++i)
            loop.emplace_back((*segment)[i]).cube_faces =
                segment->cube_face | (i == 0 ? last_face : 0);
        last_face = segment->cube_face;
        const VertexKey& end = (*segment)[segment->size() - 1].key;
        if (end == loop.front().key) {
            loop.front().cube_faces |= std::exchange(last_face, 0);
            result.loops.push_back(std::exchange(loop, {}));
            continue;
        }
        const auto next = std::find_if(segment + 1, segments.end(),
                                       [&](const auto& other) { return other[0].key == end; });
        if (next == segments.end()) throw std::logic_error("a loop of the mesh does not close");
        std::iter_swap(segment + 1, next);
    }
    return result;
}

}  // namespace millfield
