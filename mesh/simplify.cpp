#include "mesh/simplify.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

using Index = std::uint32_t;
constexpr Index none = std::numeric_limits<Index>::max();

/// Shares of the allowance, in turn. The first takes only what lies on flat faces and straight
/// edges, so that a corner is never given up for a vertex beside it.
constexpr std::array stages{1e-4, 0.25, 1.0};
/// Smaller blocks leave more to the last round, which has one thread; larger ones leave the cache.
constexpr std::size_t vertices_per_block = 1U << 14U;
/// A higher limit makes long fans of needles, which are slow; a lower one leaves spare vertices.
constexpr std::size_t most_neighbours = 40;
/// A triangle may turn by 60°. More lets it fold over, and less keeps the draft's slivers.
constexpr double least_turn_cosine = 0.5;

/// A mesh with its vertices' corners and its triangles' witnesses as linked lists. A corner's index
/// is three times its triangle's, plus 0, 1 or 2. A witness is a removed vertex that is near.
struct Linked {
    explicit Linked(DraftMesh draft)
        : mesh(std::move(draft)),
          first_corner(mesh.vertices.size(), none),
          next_corner(3 * mesh.triangles.size()),
          first_witness(mesh.triangles.size(), none),
          next_witness(mesh.vertices.size(), none) {
        for (Index corner = 0; corner < next_corner.size(); ++corner) link(corner);
    }

    Index& vertex_at(Index corner, Index ahead = 0) {
        return mesh.triangles[corner / 3][(corner + ahead) % 3];
    }
    void link(Index corner) {
        next_corner[corner] = std::exchange(first_corner[vertex_at(corner)], corner);
    }
    void unlink(Index corner) {
        Index* place = &first_corner[vertex_at(corner)];
        while (*place != corner) place = &next_corner[*place];
        *place = next_corner[corner];
    }

    DraftMesh mesh;
    std::vector<Index> first_corner;
    std::vector<Index> next_corner;
    std::vector<Index> first_witness;
    std::vector<Index> next_witness;
    /// A vertex that could not go, and whose triangles have not changed since.
    std::vector<std::uint8_t> settled;
};

/// Merges vertices into their neighbours. It changes only triangles that have all their vertices
/// in its own block, so the blocks can be worked at once.
class Collapser {
public:
    Collapser(Linked& linked, double allowance, double least_width)
        : linked_(linked), allowance2_(allowance * allowance), least_width_(least_width) {}

    void work(Index first, Index last, const Progress& progress) {
        for (bool changed = true; std::exchange(changed, false);) {
            // A vertex that has just grown waits a pass, which keeps the triangles even.
            std::vector<bool> grown(last - first);
            for (Index vertex = first; vertex < last; ++vertex) {
                if (linked_.settled[vertex] != 0 || grown[vertex - first]) continue;
                progress.check();
                gather(vertex);
                const auto outside = [&](const Blade& b) {
                    return b.from < first || b.from >= last;
                };
                if (std::ranges::any_of(fan_, outside)) continue;
                linked_.settled[vertex] = 1;
                const auto target = std::ranges::find_if(
                    fan_, [&](const Blade& blade) { return can_merge(vertex, blade.from); });
                if (target == fan_.end()) continue;
                merge(vertex, target->from);
                grown[target->from - first] = true;
                changed = true;
            }
        }
    }

private:
    /// A triangle about the vertex that is to go, and its other two vertices.
    struct Blade {
        Index corner;
        Index from;
        Index to;
        double length2;
        Triangle before;
    };

    /// What a blade becomes.
    struct Moved {
        Index corner;
        Triangle after;
    };

    [[nodiscard]] const Vec3& point(Index vertex) const { return linked_.mesh.vertices[vertex]; }

    /// The nearest neighbour comes first.
    void gather(Index vertex) {
        fan_.clear();
        for (Index at = linked_.first_corner[vertex]; at != none; at = linked_.next_corner[at]) {
            const Index from = linked_.vertex_at(at, 1);
            const Index to = linked_.vertex_at(at, 2);
            fan_.push_back({at,
                            from,
                            to,
                            (point(from) - point(vertex)).squaredNorm(),
                            {point(vertex), point(from), point(to)}});
        }
        std::ranges::sort(fan_, {}, [](const Blade& b) { return std::pair(b.length2, b.from); });
    }

    /// The two may share only the neighbours beside their edge, and must not be of a tetrahedron.
    bool stays_manifold(Index target) {
        std::size_t neighbours = 0;
        std::size_t shared = 0;
        for (Index at = linked_.first_corner[target]; at != none; at = linked_.next_corner[at]) {
            ++neighbours;
            shared += std::ranges::count(fan_, linked_.vertex_at(at, 1), &Blade::from);
        }
        const std::size_t after = neighbours + fan_.size() - 4;
        return shared == 2 && after >= 3 && after <= std::max(most_neighbours, neighbours);
    }

    [[nodiscard]] bool keeps_its_side(const Triangle& before, const Triangle& after) const {
        const Vec3 normal = area_vector(after).normalized();
        const auto agrees = [&](const Triangle& other) {
            return normal.dot(area_vector(other).normalized()) > least_turn_cosine;
        };
        if (width_of(before) >= least_width_)
            return width_of(after) >= least_width_ && agrees(before);
        return width_of(after) < least_width_ || std::ranges::any_of(fan_, agrees, &Blade::before);
    }

    /// A moved triangle that the point is near. Points come in clusters, so the last is tried
    /// first.
    bool find_near(const Vec3& place) {
        for (std::size_t tried = 0; tried < moved_.size(); ++tried, ++near_) {
            if (near_ >= moved_.size()) near_ = 0;
            if (squared_distance(place, moved_[near_].after) <= allowance2_) return true;
        }
        return false;
    }

    bool rehouse(Index witness) {
        if (!find_near(point(witness))) return false;
        homes_.emplace_back(witness, moved_[near_].corner / 3);
        return true;
    }

    /// Witnesses are sparse along a straight crease, so the middles of edges are compared too.
    bool edges_stay_near(Index vertex, Index target) {
        return std::ranges::all_of(fan_, [&](const Blade& blade) {
            const Vec3 middle = (point(target) + point(blade.from)) / 2;
            const auto is_near = [&](const Blade& old) {
                return squared_distance(middle, old.before) <= allowance2_;
            };
            return find_near((point(vertex) + point(blade.from)) / 2) &&
                   (is_near(blade) || std::ranges::any_of(fan_, is_near));
        });
    }

    bool can_merge(Index vertex, Index target) {
        moved_.clear();
        homes_.clear();
        bool in_reach = false;
        for (const Blade& blade : fan_) {
            if (blade.from == target || blade.to == target) continue;
            moved_.push_back({blade.corner, {point(target), point(blade.from), point(blade.to)}});
            const Vec3 normal = area_vector(moved_.back().after);
            const double height = normal.dot(point(vertex) - point(target));
            in_reach = in_reach || height * height <= allowance2_ * normal.squaredNorm();
        }
        if (!in_reach || !rehouse(vertex)) return false;
        auto moved = moved_.begin();
        for (const Blade& blade : fan_) {
            if (blade.from == target || blade.to == target) continue;
            if (!keeps_its_side(blade.before, (moved++)->after)) return false;
        }
        if (!stays_manifold(target)) return false;
        for (const Blade& blade : fan_) {
            for (Index witness = linked_.first_witness[blade.corner / 3]; witness != none;
                 witness = linked_.next_witness[witness]) {
                if (!rehouse(witness)) return false;
            }
        }
        return edges_stay_near(vertex, target);
    }

    /// Follows a `can_merge` that was true.
    void merge(Index vertex, Index target) {
        for (const Blade& blade : fan_) {
            const Index triangle = blade.corner / 3;
            linked_.first_witness[triangle] = none;
            linked_.settled[blade.from] = 0;
            if (blade.from == target || blade.to == target) {
                linked_.unlink(3 * triangle + (blade.corner + 1) % 3);
                linked_.unlink(3 * triangle + (blade.corner + 2) % 3);
                linked_.mesh.triangles[triangle][0] = none;
            } else {
                linked_.vertex_at(blade.corner) = target;
                linked_.link(blade.corner);
            }
        }
        linked_.first_corner[vertex] = none;
        for (const auto& [witness, triangle] : homes_)
            linked_.next_witness[witness] = std::exchange(linked_.first_witness[triangle], witness);
    }

    Linked& linked_;
    double allowance2_;
    double least_width_;
    std::vector<Blade> fan_;
    std::vector<Moved> moved_;
    std::size_t near_ = 0;
    std::vector<std::pair<Index, Index>> homes_;
};

DraftMesh remains_of(const Linked& linked) {
    DraftMesh mesh;
    std::vector<Index> numbers(linked.first_corner.size());
    for (std::size_t vertex = 0; vertex < numbers.size(); ++vertex) {
        numbers[vertex] = static_cast<Index>(mesh.vertices.size());
        if (linked.first_corner[vertex] != none)
            mesh.vertices.push_back(linked.mesh.vertices[vertex]);
    }
    for (const auto& [a, b, c] : linked.mesh.triangles) {
        if (a != none) mesh.triangles.push_back({numbers[a], numbers[b], numbers[c]});
    }
    return mesh;
}

}  // namespace

DraftMesh simplified(DraftMesh draft, double allowance, double least_width, Progress& progress) {
    const std::size_t count = draft.vertices.size();
    Linked linked(std::move(draft));
    for (const double stage : stages) {
        linked.settled.assign(count, 0);
        // Each round mends the seams of the one before, until one block is the whole mesh.
        for (std::size_t size = vertices_per_block;; size = size * 11 / 2) {
            const Chunks blocks{count, size};
            const std::size_t steps = stages.size() * blocks.count();
            parallel_for(blocks.count(), [&](std::size_t block) {
                Collapser(linked, stage * allowance, least_width)
                    .work(static_cast<Index>(blocks.begin(block)),
                          static_cast<Index>(blocks.end(block)), progress);
                if (size == vertices_per_block) progress.advance(1 / static_cast<double>(steps));
            });
            if (size >= count) break;
        }
    }
    return remains_of(linked);
}

}  // namespace millfield
