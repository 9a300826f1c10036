#include "analysis/comparison/deviation_regions.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/geometry/box_tree.hpp"
#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t cells_per_task = 256;

/// Sets of numbers, each named by its least.
class Families {
public:
    explicit Families(std::size_t count) : parents_(count) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    std::size_t head_of(std::size_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    void join(std::size_t first, std::size_t second) {
        const std::size_t a = head_of(first);
        const std::size_t b = head_of(second);
        parents_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<std::size_t> parents_;
};

Families families_of(const std::vector<FaultCell>& cells) {
    const BoxTree tree(cells.size(), [&](std::size_t i) { return cells[i].site.box; });
    const Chunks chunks{cells.size(), cells_per_task};
    std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> neighbours(chunks.count());
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
            // A film is lost where two sweeps or two shells of the stock just meet.
            const Box box = grown(cells[i].site.box, 4 * film);
            tree.visit_in(box, [&](std::uint32_t other) {
                if (other < i && cells[other].is_gouge() == cells[i].is_gouge() &&
                    box.intersects(cells[other].site.box))
                    neighbours[chunk].emplace_back(other, i);
                return true;
            });
        }
    });
    Families families(cells.size());
    for (const auto& pairs : neighbours) {
        for (const auto& [first, second] : pairs) families.join(first, second);
    }
    return families;
}

}  // namespace

std::vector<FaultRegion> regions_of(const std::vector<FaultCell>& cells) {
    Families families = families_of(cells);
    std::vector<FaultRegion> regions;
    std::vector<std::size_t> region_of(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::size_t head = families.head_of(i);
        if (head == i) {
            region_of[i] = regions.size();
            regions.emplace_back();
        }
        FaultRegion& region = regions[region_of[head]];
        region.push_back(&cells[i]);
        if (region.back()->witness.depth > region.front()->witness.depth)
            std::swap(region.front(), region.back());
    }
    return regions;
}

/// A cell is quickly dismissed once a deeper point is known. So they are taken in rounds, each
/// a larger and even sample of the region, and each task starts from the last round's best.
FaultCell worst_of(const FaultRegion& region, const Workpiece& part, const Mesh& design,
                   const Progress& progress) {
    FaultCell worst = *region.front();
    const std::size_t widest = std::bit_ceil(region.size());
    for (std::size_t stride = widest; stride > 0; stride /= 2) {
        const std::size_t first = stride == widest ? 0 : stride;
        const Chunks chunks{(region.size() - first + 2 * stride - 1) / (2 * stride),
                            cells_per_task};
        std::vector<FaultCell> bests(chunks.count(), worst);
        parallel_for(chunks.count(), [&](std::size_t chunk) {
            FaultSearch search(part, design, progress);
            std::vector<SweepId> sweeps;
            FaultCell& best = bests[chunk];
            for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
                const FaultCell& cell = *region[first + 2 * stride * i];
                cell.sweeps.unpack(sweeps);
                SearchBox site = cell.site;
                site.sweeps = sweeps;
                const Witness found = search.deepest(site, best.witness);
                if (found.depth > best.witness.depth) best = {cell.site, found, cell.sweeps};
            }
        });
        for (const FaultCell& best : bests) {
            if (best.witness.depth > worst.witness.depth) worst = best;
        }
    }
    return worst;
}

}  // namespace millfield
