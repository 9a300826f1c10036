#include "mesh/loops.hpp"

#include <algorithm>
#include <stdexcept>

namespace millfield {
namespace {

/// Normals with a lower cosine (11°) have a crease between them, however small. A higher one looks
/// for creases all over curved faces, and a lower one blunts chamfers.
constexpr double crease_cosine = 0.98;
/// Below this (120°), the surface may go any distance before it turns back.
constexpr double hairpin_cosine = -0.5;

/// A line in a square: a point of the surface, and the normal's part in the square's plane.
struct Tangent {
    Tangent(Vec3 at, Vec3 surface_normal, int axis)
        : point(std::move(at)), normal(std::move(surface_normal)) {
        normal[axis] = 0;
        normal.normalize();
    }

    Vec3 point;
    Vec3 normal;
};

std::optional<Vec3> meeting_of(const Tangent& a, const Tangent& b, int axis) {
    const Vec3 along = Vec3::Unit(axis).cross(a.normal);
    const double pace = along.dot(b.normal);
    if (std::abs(pace) < 1e-9) return std::nullopt;
    return a.point + along * (b.normal.dot(b.point - a.point) / pace);
}

/// Low if a straight line from `exit` to `entry` follows the surface at both.
double misfit(const Node& exit, const Node& entry, int axis) {
    const Vec3 right = (entry.point - exit.point).normalized().cross(Vec3::Unit(axis));
    return -right.dot(Tangent(exit.point, exit.normal, axis).normal +
                      Tangent(entry.point, entry.normal, axis).normal);
}

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// Joins an even number of places on a circle by chords that do not cross, at the least total cost.
/// Taking the cheapest first would run a floor straight under the thin wall that stands on it.
template <class Cost>
Pairs best_pairs(std::size_t count, const Cost& cost) {
    if (count <= 2) return count == 0 ? Pairs{} : Pairs{{0, 1}};
    // For each run of places, its least cost and the partner of its first.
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
    Pairs pairs;
    for (Pairs runs{{0, count}}; !runs.empty();) {
        const auto [first, end] = runs.back();
        runs.pop_back();
        if (first == end) continue;
        const std::size_t partner = run(first, end).second;
        pairs.emplace_back(first, partner);
        runs.insert(runs.end(), {{first + 1, partner}, {partner + 1, end}});
    }
    return pairs;
}

/// The point of the surface where it turns between two crossings, if it turns enough to matter.
std::optional<Node> turn_between(const Node& from, const Node& to, const Box& square, int axis,
                                 Gauge& gauge) {
    std::array ends{Tangent(from.point, from.normal, axis), Tangent(to.point, to.normal, axis)};
    const Vec3 chord = to.point - from.point;
    const double slack = gauge.accuracy();
    if (from.normal.dot(to.normal) > crease_cosine &&
        chord.norm() * (from.normal - to.normal).norm() < 4 * slack) {
        return std::nullopt;
    }
    const std::optional<Vec3> guess = meeting_of(ends[0], ends[1], axis);
    if (!guess || square.exteriorDistance(*guess) > slack) return std::nullopt;
    const double first_turn = (ends[0].normal - ends[1].normal).norm();
    for (Tangent& end : ends) {
        const Vec3 back = crease_standoff * (end.point - *guess);
        if (const std::optional<Hit> hit = gauge.touch(*guess + back, end.normal, back.norm() / 2))
            end = Tangent(hit->point, hit->normal, axis);
    }
    const Vec3 point = meeting_of(ends[0], ends[1], axis).value_or(*guess);
    if (square.exteriorDistance(point) > slack) return std::nullopt;
    const std::optional<Hit> hit =
        gauge.touch(point, (ends[0].normal + ends[1].normal).normalized(), slack);
    if (!hit) return std::nullopt;
    // Over the shorter stretch a smooth surface turns less, and a crease just as much.
    if ((ends[0].normal - ends[1].normal).norm() > first_turn / 2)
        return Node{{}, point, Vec3::Zero(), Node::Kind::crease};
    return Node{{}, hit->point, Vec3::Zero(), Node::Kind::bend};
}

/// The end of a rib that is too thin for its two edges to matter, which the crossings are on.
std::optional<Node> end_of_rib(const Node& from, const Node& to, const Box& square, int axis,
                               Gauge& gauge) {
    const Vec3 across = Tangent(from.point, from.normal - to.normal, axis).normal;
    const double thickness = across.dot(from.point - to.point);
    if (thickness <= 0 || thickness > 2 * gauge.accuracy()) return std::nullopt;
    const Ray rib{(from.point + to.point) / 2, Vec3::Unit(axis).cross(across)};
    double length = INFINITY;
    for (const int other : {(axis + 1) % 3, (axis + 2) % 3}) {
        const double pace = rib.direction[other];
        const double side = pace > 0 ? square.max()[other] : square.min()[other];
        if (pace != 0) length = std::min(length, (side - rib.origin[other]) / pace);
    }
    const std::optional<Hit> hit = gauge.touch(rib.at(length / 2), rib.direction, length / 2);
    // A ray along a curved rib meets its flank, and not its end.
    if (!hit || std::abs(hit->normal.dot(from.normal)) > -hairpin_cosine) return std::nullopt;
    return Node{{}, hit->point, hit->normal, Node::Kind::crease};
}

}  // namespace

bool Outliner::is_material(const Site& corner) {
    const auto [place, fresh] = corners_.try_emplace(Lattice::key_of(corner));
    if (fresh) place->second = gauge_.is_material(lattice_.point_at(corner));
    return place->second;
}

void Outliner::add_stops(const Site& from, const Site& to, int side, std::vector<Stop>& stops) {
    const Site middle = (from + to) / 2;
    const std::uint64_t key = Lattice::key_of(middle);
    auto known = edges_.find(key);
    if (known == edges_.end()) {
        const Site along = (to - middle).cwiseAbs();
        const Site u(along.z(), along.x(), along.y());
        const Site v(along.y(), along.z(), along.x());
        if (lattice_.is_divided(middle + u + v) || lattice_.is_divided(middle + u - v) ||
            lattice_.is_divided(middle - u + v) || lattice_.is_divided(middle - u - v)) {
            add_stops(from, middle, side, stops);
            add_stops(middle, to, side, stops);
            return;
        }
        const Site low = middle - along;
        const Site high = middle + along;
        const Box stretch(lattice_.point_at(low), lattice_.point_at(high));
        known = edges_.emplace(key, gauge_.crossings(stretch, is_material(low), is_material(high)))
                    .first;
    }
    const std::vector<Hit>& hits = known->second;
    const auto count = static_cast<std::uint32_t>(hits.size());
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint32_t number = to.sum() > from.sum() ? i : count - 1 - i;
        stops.push_back({{{key, number}, hits[number].point, hits[number].normal, {}},
                         side,
                         is_material(from) == (i % 2 == 1)});
    }
}

Outliner::Segment Outliner::joined(const Stop& exit, const Stop& entry, const Site& square,
                                   int axis) {
    const Site half = half_of(square) * (Site::Ones() - Site::Unit(axis));
    const Box box(lattice_.point_at(square - half), lattice_.point_at(square + half));
    const Node& from = exit.node;
    const Node& to = entry.node;
    Segment segment{from, turn_between(from, to, box, axis, gauge_), to, false};
    if (!segment.between && from.normal.dot(to.normal) < hairpin_cosine) {
        segment.between = end_of_rib(from, to, box, axis, gauge_);
        segment.doubtful = !segment.between;
    }
    // The next square may join the same two crossings, and four triangles would share that edge.
    if (!segment.between && exit.side == entry.side) {
        const Vec3 middle = (from.point + to.point) / 2;
        const Vec3 aside = (box.center() - middle).normalized() * (gauge_.accuracy() / 1000);
        segment.between = Node{{}, middle + aside, Vec3::Zero(), Node::Kind::bend};
    }
    return segment;
}

const std::vector<Outliner::Segment>& Outliner::segments_of(const Site& square, int axis) {
    const auto [place, fresh] = squares_.try_emplace(Lattice::key_of(square));
    std::vector<Segment>& segments = place->second;
    if (!fresh) return segments;
    const Site u = half_of(square) * Site::Unit((axis + 1) % 3);
    const Site v = half_of(square) * Site::Unit((axis + 2) % 3);
    const std::array<Site, 4> corners{square - u - v, square + u - v, square + u + v,
                                      square - u + v};
    std::vector<Stop> stops;
    for (int side = 0; side < 4; ++side)
        add_stops(corners[side], corners[(side + 1) % 4], side, stops);
    const auto cost = [&](std::size_t a, std::size_t b) {
        if (stops[a].enters) std::swap(a, b);
        return misfit(stops[a].node, stops[b].node, axis);
    };
    for (auto [exit, entry] : best_pairs(stops.size(), cost)) {
        if (stops[exit].enters) std::swap(exit, entry);
        Segment& segment = segments.emplace_back(joined(stops[exit], stops[entry], square, axis));
        if (segment.between)
            segment.between->name = {place->first, static_cast<std::uint32_t>(segments.size())};
    }
    return segments;
}

void Outliner::add_side(const Site& square, int axis, int outward, std::vector<Segment>& segments) {
    const int half = half_of(square);
    if (lattice_.is_divided(square + outward * half * Site::Unit(axis))) {
        for (const int u : {-half / 2, half / 2}) {
            for (const int v : {-half / 2, half / 2}) {
                add_side(square + u * Site::Unit((axis + 1) % 3) + v * Site::Unit((axis + 2) % 3),
                         axis, outward, segments);
            }
        }
        return;
    }
    for (const Segment& segment : segments_of(square, axis)) {
        segments.push_back(segment);
        if (outward > 0) std::swap(segments.back().from, segments.back().to);
    }
}

Outline Outliner::outline_of(const Site& cube) {
    std::vector<Segment> segments;
    for (int axis = 0; axis < 3; ++axis) {
        for (const int outward : {-1, 1})
            add_side(cube + outward * half_of(cube) * Site::Unit(axis), axis, outward, segments);
    }
    Outline outline;
    outline.doubtful = std::ranges::any_of(segments, &Segment::doubtful);
    Loop loop;
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
        loop.push_back(segment->from);
        if (const std::optional<Node>& between = segment->between) loop.push_back(*between);
        if (segment->to.name == loop.front().name) {
            outline.loops.push_back(std::exchange(loop, {}));
            continue;
        }
        const auto next = std::find_if(segment + 1, segments.end(), [&](const Segment& other) {
            return other.from.name == segment->to.name;
        });
        if (next == segments.end()) throw std::logic_error("a loop of the mesh does not close");
        std::iter_swap(segment + 1, next);
    }
    return outline;
}

}  // namespace millfield
