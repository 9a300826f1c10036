#include "octree/cull_list.hpp"

#include <algorithm>

#include "core/support/parallel.hpp"
#include "sdf/cull.hpp"

namespace millfield {
namespace {

/// A bundle of this many and its planes stay in the first-level cache while eight cells use them.
constexpr std::size_t bundle_size = 320;
constexpr std::size_t sweeps_per_task = 32 * bundle_size;

using Cells = std::array<std::optional<Box>, 8>;
using Results = std::array<CulledList, 8>;

/// Never held across a call that may run other tasks.
struct Scratch {
    Bundle bundle;
    std::vector<LowerPlanes> planes;
    std::vector<SweepId> sample;
    std::array<SweepId, bundle_size + packet_width> kept;
};

Scratch& worker_scratch() {
    thread_local Scratch scratch;
    return scratch;
}

Box box_around(const Cells& cells) {
    Box all;
    for (const std::optional<Box>& cell : cells) {
        if (cell) all.extend(*cell);
    }
    return all;
}

void append_visible(Scratch& scratch, const Occluders& occluders, std::vector<SweepId>& list) {
    SweepId* end = keep_visible(scratch.bundle, scratch.planes, occluders, scratch.kept.data());
    list.insert(list.end(), scratch.kept.data(), end);
}

Results sift_short_list(const SweepTable& table, std::span<const SweepId> ids, const Cells& cells) {
    Scratch& scratch = worker_scratch();
    auto& [bundle, planes, sample, kept] = scratch;
    bundle.gather(table, ids, box_around(cells));
    Results results;
    for (unsigned i = 0; i < 8; ++i) {
        const std::optional<Box>& cell = cells[i];
        if (!cell) continue;
        find_lower_planes(bundle, *cell, planes);
        const Occluders occluders = choose_occluders(bundle, planes, *cell);
        results[i].emptied = occluders.emptied;
        if (occluders.reached && !occluders.emptied)
            append_visible(scratch, occluders, results[i].sweeps);
    }
    return results;
}

/// One sweep from each equal stretch of the list, at a place that no raster's period can match.
void take_sample(std::span<const SweepId> ids, std::vector<SweepId>& sample) {
    const std::size_t count = std::min(ids.size() / 4, bundle_size);
    const double stretch = static_cast<double>(ids.size()) / static_cast<double>(count);
    sample.resize(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        const double within = (i * 0x9E3779B9U >> 8U) / double{1U << 24U};
        sample[i] = ids[static_cast<std::size_t>((i + within) * stretch)];
    }
}

/// Sweeps lie so close in a long list that the covers of a sample hide nearly as much as the best.
class LongListSieve {
public:
    LongListSieve(const SweepTable& table, std::span<const SweepId> ids, Cells cells)
        : table_(table), ids_(ids), cells_(std::move(cells)), box_(box_around(cells_)) {}

    Results run() {
        survey();
        const Chunks tasks{ids_.size(), sweeps_per_task};
        std::vector<Results> parts(tasks.count());
        parallel_for(tasks.count(), [&](std::size_t task) {
            parts[task] =
                stream(ids_.subspan(tasks.begin(task), tasks.end(task) - tasks.begin(task)));
        });
        Results results = parts.size() == 1 ? std::move(parts[0]) : joined(parts);
        for (unsigned i = 0; i < 8; ++i) results[i].emptied = occluders_[i].emptied;
        return results;
    }

private:
    void survey() {
        auto& [bundle, planes, sample, kept] = worker_scratch();
        take_sample(ids_, sample);
        bundle.gather(table_, sample, box_);
        for (unsigned i = 0; i < 8; ++i) {
            std::optional<Box>& cell = cells_[i];
            if (!cell) continue;
            find_lower_planes(bundle, *cell, planes);
            occluders_[i] = choose_occluders(bundle, planes, *cell);
            if (occluders_[i].emptied) cell.reset();
        }
    }

    [[nodiscard]] Results stream(std::span<const SweepId> ids) const {
        Scratch& scratch = worker_scratch();
        auto& [bundle, planes, sample, kept] = scratch;
        Results results;
        for (std::size_t done = 0; done < ids.size(); done += bundle_size) {
            bundle.gather(table_, ids.subspan(done, std::min(bundle_size, ids.size() - done)),
                          box_);
            for (unsigned i = 0; i < 8; ++i) {
                const std::optional<Box>& cell = cells_[i];
                if (!cell) continue;
                find_lower_planes(bundle, *cell, planes);
                append_visible(scratch, occluders_[i], results[i].sweeps);
            }
        }
        return results;
    }

    static Results joined(const std::vector<Results>& parts) {
        Results results;
        parallel_for(8, [&](std::size_t i) {
            std::vector<SweepId>& all = results[i].sweeps;
            std::size_t count = 0;
            for (const Results& part : parts) count += part[i].sweeps.size();
            all.reserve(count);
            for (const Results& part : parts) {
                all.insert(all.end(), part[i].sweeps.begin(), part[i].sweeps.end());
            }
        });
        return results;
    }

    const SweepTable& table_;
    std::span<const SweepId> ids_;
    Cells cells_;
    Box box_;
    std::array<Occluders, 8> occluders_;
};

}  // namespace

Results cull_list(const SweepTable& table, std::span<const SweepId> ids, const Cells& cells) {
    if (ids.size() <= bundle_size) return sift_short_list(table, ids, cells);
    return LongListSieve(table, ids, cells).run();
}

}  // namespace millfield
