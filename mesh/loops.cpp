#include "mesh/loops.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// Two normals whose cosine is below this (11°) have a crease between them, however close they are.
/// A higher value looks for creases all over curved faces, and a lower one blunts chamfers.
constexpr double crease_cosine = 0.98;
/// Between two normals whose cosine is below this (120°), the surface may run any distance before
/// it turns back.
constexpr double hairpin_cosine = -0.5;
/// Two tangents are parallel if the sine of their angle is below this. Their intersection would
/// be set by rounding.
constexpr double parallel_sine = 1e-9;
/// A vertex that only keeps two segments apart is moved by the accuracy divided by this, which is
/// too little to matter to the shape.
constexpr double nudges_per_accuracy = 1000;

/// The surface's tangent within a square that is perpendicular to `axis`: a point, and the
/// surface's normal projected into the square.
struct TangentLine {
    TangentLine(Vec3 at, Vec3 surface_normal, int axis)
        : point(std::move(at)), normal(std::move(surface_normal)) {
        normal[axis] = 0;
        normal.normalize();
    }

    Vec3 point;
    Vec3 normal;
};

std::optional<Vec3> intersection_of(const TangentLine& a, const TangentLine& b, int axis) {
    const Vec3 along = Vec3::Unit(axis).cross(a.normal);
    const double rate = along.dot(b.normal);
    if (std::abs(rate) < parallel_sine) return std::nullopt;
    return a.point + along * (b.normal.dot(b.point - a.point) / rate);
}

/// The cost of joining two crossings. It is low if the straight line between them follows the
/// surface at both ends.
double chord_cost(const LoopVertex& exit, const LoopVertex& entry, int axis) {
    const Vec3 right = (entry.point - exit.point).normalized().cross(Vec3::Unit(axis));
    return -right.dot(TangentLine(exit.point, exit.normal, axis).normal +
                      TangentLine(entry.point, entry.normal, axis).normal);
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

/// Finds the crease or bend of the surface between two crossings, if it turns enough to need a
/// vertex.
std::optional<LoopVertex> turn_between(const LoopVertex& from, const LoopVertex& to,
                                       const Box& square, int axis, PartQueries& queries) {
    std::array ends{TangentLine(from.point, from.normal, axis),
                    TangentLine(to.point, to.normal, axis)};
    const Vec3 chord = to.point - from.point;
    const double accuracy = queries.accuracy();
    if (from.normal.dot(to.normal) > crease_cosine &&
        chord.norm() * (from.normal - to.normal).norm() < 4 * accuracy) {
        return std::nullopt;
    }
    const std::optional<Vec3> guess = intersection_of(ends[0], ends[1], axis);
    if (!guess || square.exteriorDistance(*guess) > accuracy) return std::nullopt;
    const double first_turn = (ends[0].normal - ends[1].normal).norm();
    for (TangentLine& end : ends) {
        const Vec3 back = crease_sample_fraction * (end.point - *guess);
        if (const std::optional<Hit> hit =
                queries.surface_near(*guess + back, end.normal, back.norm() / 2))
            end = TangentLine(hit->point, hit->normal, axis);
    }
    const Vec3 point = intersection_of(ends[0], ends[1], axis).value_or(*guess);
    if (square.exteriorDistance(point) > accuracy) return std::nullopt;
    const std::optional<Hit> hit =
        queries.surface_near(point, (ends[0].normal + ends[1].normal).normalized(), accuracy);
    if (!hit) return std::nullopt;
    // Between the nearer samples a smooth surface turns less than before, but a crease turns just
    // as much.
    if ((ends[0].normal - ends[1].normal).norm() > first_turn / 2)
        return LoopVertex{{}, point, Vec3::Zero(), LoopVertex::Kind::crease};
    return LoopVertex{{}, hit->point, Vec3::Zero(), LoopVertex::Kind::bend};
}

/// Finds the end of a rib that has one crossing on each flank. The rib must be so thin that one
/// vertex can stand for both edges of its end.
std::optional<LoopVertex> end_of_rib(const LoopVertex& from, const LoopVertex& to,
                                     const Box& square, int axis, PartQueries& queries) {
    const Vec3 across = TangentLine(from.point, from.normal - to.normal, axis).normal;
    const double thickness = across.dot(from.point - to.point);
    if (thickness <= 0 || thickness > 2 * queries.accuracy()) return std::nullopt;
    const Ray rib{(from.point + to.point) / 2, Vec3::Unit(axis).cross(across)};
    double length = INFINITY;
    for (const int other : {(axis + 1) % 3, (axis + 2) % 3}) {
        const double rate = rib.direction[other];
        const double side = rate > 0 ? square.max()[other] : square.min()[other];
        if (rate != 0) length = std::min(length, (side - rib.origin[other]) / rate);
    }
    const std::optional<Hit> hit =
        queries.surface_near(rib.at(length / 2), rib.direction, length / 2);
    // A ray along a curved rib meets its flank, and not its end.
    if (!hit || std::abs(hit->normal.dot(from.normal)) > -hairpin_cosine) return std::nullopt;
    return LoopVertex{{}, hit->point, hit->normal, LoopVertex::Kind::crease};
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
        crossings.push_back({{{key, number}, hits[number].point, hits[number].normal, {}},
                             side,
                             is_material(from) == (i % 2 == 1)});
    }
}

/// Makes the segment between two crossings of a square, with a vertex between them if it needs one.
LoopFinder::LoopSegment LoopFinder::join(const EdgeCrossing& exit, const EdgeCrossing& entry,
                                         const LatticePoint& square, int axis) {
    const LatticePoint half =
        half_size_of(square) * (LatticePoint::Ones() - LatticePoint::Unit(axis));
    const Box box(lattice_.point_at(square - half), lattice_.point_at(square + half));
    const LoopVertex& from = exit.vertex;
    const LoopVertex& to = entry.vertex;
    LoopSegment segment{from, turn_between(from, to, box, axis, queries_), to, false};
    if (!segment.between && from.normal.dot(to.normal) < hairpin_cosine) {
        segment.between = end_of_rib(from, to, box, axis, queries_);
        segment.has_unresolved_turn = !segment.between;
    }
    // The adjoining square may join the same two crossings, and four triangles would then share one
    // edge. A vertex between them keeps the two segments distinct.
    if (!segment.between && exit.side == entry.side) {
        const Vec3 middle = (from.point + to.point) / 2;
        const Vec3 aside =
            (box.center() - middle).normalized() * (queries_.accuracy() / nudges_per_accuracy);
        segment.between = LoopVertex{{}, middle + aside, Vec3::Zero(), LoopVertex::Kind::bend};
    }
    return segment;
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
    const auto cost = [&](std::size_t a, std::size_t b) {
        if (crossings[a].enters) std::swap(a, b);
        return chord_cost(crossings[a].vertex, crossings[b].vertex, axis);
    };
    for (auto [exit, entry] : best_pairs(crossings.size(), cost)) {
        if (crossings[exit].enters) std::swap(exit, entry);
        MILLFIELD_ASSERT(!crossings[exit].enters && crossings[entry].enters);
        LoopSegment& segment =
            segments.emplace_back(join(crossings[exit], crossings[entry], square, axis));
        if (segment.between)
            segment.between->key = {cached->first, static_cast<std::uint32_t>(segments.size())};
    }
    return segments;
}

/// Appends the segments of one face of a cube, directed so that they link up into loops. `outward`
/// is 1 or -1, as the face looks along `axis` or against it.
void LoopFinder::add_face(const LatticePoint& square, int axis, int outward,
                          std::vector<LoopSegment>& segments) {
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
    for (const LoopSegment& segment : segments_of(square, axis)) {
        segments.push_back(segment);
        if (outward > 0) std::swap(segments.back().from, segments.back().to);
    }
}

CubeLoops LoopFinder::loops_of(const LatticePoint& cube) {
    std::vector<LoopSegment> segments;
    for (int axis = 0; axis < 3; ++axis) {
        for (const int outward : {-1, 1})
            add_face(cube + outward * half_size_of(cube) * LatticePoint::Unit(axis), axis, outward,
                     segments);
    }
    CubeLoops result;
    result.has_unresolved_turn = std::ranges::any_of(segments, &LoopSegment::has_unresolved_turn);
    Loop loop;
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
        loop.push_back(segment->from);
        if (const std::optional<LoopVertex>& between = segment->between) loop.push_back(*between);
        if (segment->to.key == loop.front().key) {
            result.loops.push_back(std::exchange(loop, {}));
            continue;
        }
        const auto next = std::find_if(segment + 1, segments.end(), [&](const LoopSegment& other) {
            return other.from.key == segment->to.key;
        });
        if (next == segments.end()) throw std::logic_error("a loop of the mesh does not close");
        std::iter_swap(segment + 1, next);
    }
    return result;
}

}  // namespace millfield
