#include "analysis/comparison/regions.hpp"

#include <algorithm>
#include <numeric>

#include "core/box_tree.hpp"
#include "core/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t blemishes_per_task = 256;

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

Families families_of(const std::vector<Blemish>& blemishes) {
    const BoxTree tree(blemishes.size(), [&](std::size_t i) { return blemishes[i].covert.box; });
    const Chunks chunks{blemishes.size(), blemishes_per_task};
    std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> touching(chunks.count());
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
            // A film is lost where two sweeps or two shells of the stock just meet.
            const Box& own = blemishes[i].covert.box;
            const Box box(own.min().array() - 4 * film, own.max().array() + 4 * film);
            tree.visit_in(box, [&](std::uint32_t other) {
                if (other < i && blemishes[other].is_gouge() == blemishes[i].is_gouge() &&
                    box.intersects(blemishes[other].covert.box))
                    touching[chunk].emplace_back(other, i);
                return true;
            });
        }
    });
    Families families(blemishes.size());
    for (const auto& pairs : touching) {
        for (const auto& [first, second] : pairs) families.join(first, second);
    }
    return families;
}

}  // namespace

std::vector<Region> regions_of(const std::vector<Blemish>& blemishes) {
    Families families = families_of(blemishes);
    std::vector<Region> regions;
    std::vector<std::size_t> region_of(blemishes.size());
    for (std::size_t i = 0; i < blemishes.size(); ++i) {
        const std::size_t head = families.head_of(i);
        if (head == i) {
            region_of[i] = regions.size();
            regions.emplace_back();
        }
        Region& region = regions[region_of[head]];
        region.push_back(&blemishes[i]);
        if (region.back()->sighting.depth > region.front()->sighting.depth)
            std::swap(region.front(), region.back());
    }
    return regions;
}

/// A blemish is quickly dismissed once a deeper point is known. So they are taken in rounds, each
/// a larger and even sample of the region, and each task starts from the last round's best.
Blemish worst_of(const Region& region, const Workpiece& part, const Mesh& design,
                 const Progress& progress) {
    Blemish worst = *region.front();
    const std::size_t widest = std::bit_ceil(region.size());
    for (std::size_t stride = widest; stride > 0; stride /= 2) {
        const std::size_t first = stride == widest ? 0 : stride;
        const Chunks chunks{(region.size() - first + 2 * stride - 1) / (2 * stride),
                            blemishes_per_task};
        std::vector<Blemish> bests(chunks.count(), worst);
        parallel_for(chunks.count(), [&](std::size_t chunk) {
            Hunter hunter(part, design, progress);
            Blemish& best = bests[chunk];
            for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
                const Covert& covert = region[first + 2 * stride * i]->covert;
                const Sighting found = hunter.deepest(covert, best.sighting);
                if (found.depth > best.sighting.depth) best = {covert, found};
            }
        });
        for (const Blemish& best : bests) {
            if (best.sighting.depth > worst.sighting.depth) worst = best;
        }
    }
    return worst;
}

}  // namespace millfield
