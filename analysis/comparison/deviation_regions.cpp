#include "analysis/comparison/deviation_regions.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/geometry/box_tree.hpp"
#include "core/support/assert.hpp"
#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t cells_per_task = 256;

/// Union-find with path halving. The root of each set is its least member.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parents_(count) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    std::size_t root_of(std::size_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    void join(std::size_t first, std::size_t second) {
        const std::size_t a = root_of(first);
        const std::size_t b = root_of(second);
        parents_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<std::size_t> parents_;
};

DisjointSets connected_sets(const std::vector<DeviationCell>& cells) {
    const BoxTree tree(cells.size(), [&](std::size_t i) { return cells[i].query.box; });
    const Chunks chunks{cells.size(), cells_per_task};
    std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> neighbours(chunks.count());
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
            // Cells may stand a margin apart where two sweeps, or two shells of the stock, just
            // meet.
            const Box box = grown(cells[i].query.box, 4 * boundary_margin);
            tree.visit_in(box, [&](std::uint32_t other) {
                if (other < i && cells[other].is_gouge() == cells[i].is_gouge() &&
                    box.intersects(cells[other].query.box))
                    neighbours[chunk].emplace_back(other, i);
                return true;
            });
        }
    });
    DisjointSets sets(cells.size());
    for (const auto& pairs : neighbours) {
        for (const auto& [first, second] : pairs) sets.join(first, second);
    }
    return sets;
}

}  // namespace

std::vector<DeviationRegion> regions_of(const std::vector<DeviationCell>& cells) {
    DisjointSets sets = connected_sets(cells);
    std::vector<DeviationRegion> regions;
    std::vector<std::size_t> region_of(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::size_t root = sets.root_of(i);
        if (root == i) {
            region_of[i] = regions.size();
            regions.emplace_back();
        }
        DeviationRegion& region = regions[region_of[root]];
        region.push_back(&cells[i]);
        if (region.back()->witness.depth > region.front()->witness.depth)
            std::swap(region.front(), region.back());
    }
    return regions;
}

/// A cell is quickly dismissed once a deeper point is known. So the cells are taken in rounds, each
/// a larger and evenly spread sample of the region, and each task starts from the best of the last
/// round.
DeviationCell worst_of(const DeviationRegion& region, const Workpiece& part, const Mesh& design,
                       const Progress& progress) {
    MILLFIELD_ASSERT(!region.empty());
    DeviationCell worst = *region.front();
    const std::size_t max_stride = std::bit_ceil(region.size());
    for (std::size_t stride = max_stride; stride > 0; stride /= 2) {
        const std::size_t first = stride == max_stride ? 0 : stride;
        const Chunks chunks{(region.size() - first + 2 * stride - 1) / (2 * stride),
                            cells_per_task};
        std::vector<DeviationCell> bests(chunks.count(), worst);
        parallel_for(chunks.count(), [&](std::size_t chunk) {
            DeviationSearch search(part, design, progress);
            std::vector<SweepId> sweeps;
            DeviationCell& best = bests[chunk];
            for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
                const DeviationCell& cell = *region[first + 2 * stride * i];
                cell.sweeps.unpack(sweeps);
                SearchBox query = cell.query;
                query.sweeps = sweeps;
                const Witness found = search.deepest(query, best.witness);
                if (found.depth > best.witness.depth) best = {cell.query, found, cell.sweeps};
            }
        });
        for (const DeviationCell& best : bests) {
            if (best.witness.depth > worst.witness.depth) worst = best;
        }
    }
    return worst;
}

}  // namespace millfield
