#include "octree/cull_list.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "core/support/parallel.hpp"
#include "sdf/cull.hpp"

namespace millfield {
namespace {

/// A bundle of this many sweeps, and its planes, stay in the first-level cache while eight cells
/// use them.
constexpr std::size_t bundle_size = 320;
constexpr std::size_t sweeps_per_task = 32 * bundle_size;

using CellBoxes = std::array<std::optional<Box>, 8>;
using CulledLists = std::array<CulledList, 8>;

/// One thread's working memory. Nothing may be kept in it across a parallel call, during which the
/// thread may run another task.
struct CullScratch {
    Bundle bundle;
    std::vector<LowerPlanes> planes;
    std::vector<SweepId> sample;
    std::array<SweepId, bundle_size + packet_width> kept;
};

CullScratch& worker_scratch() {
    thread_local CullScratch scratch;
    return scratch;
}

Box box_around(const CellBoxes& cells) {
    Box all;
    for (const std::optional<Box>& cell : cells) {
        if (cell) all.extend(*cell);
    }
    return all;
}

void append_visible(CullScratch& scratch, const Occluders& occluders, std::vector<SweepId>& list) {
    SweepId* end = keep_visible(scratch.bundle, scratch.planes, occluders, scratch.kept.data());
    MILLFIELD_ASSERT(end <= scratch.kept.data() + bundle_size);
    list.insert(list.end(), scratch.kept.data(), end);
}

/// Culls a list that fits in one bundle, with occluders that are chosen from all of it.
CulledLists cull_short_list(const SweepTable& table, std::span<const SweepId> ids,
                            const CellBoxes& cells) {
    CullScratch& scratch = worker_scratch();
    auto& [bundle, planes, sample, kept] = scratch;
    bundle.gather(table, ids, box_around(cells));
    CulledLists results;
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

/// A stratified sample: one sweep from each equal stretch of the list. Its position there follows
/// the golden ratio, so that it cannot fall into step with a raster's passes.
void take_sample(std::span<const SweepId> ids, std::vector<SweepId>& sample) {
    const std::size_t count = std::min(ids.size() / 4, bundle_size);
    MILLFIELD_ASSERT(count > 0);
    const double stride = static_cast<double>(ids.size()) / static_cast<double>(count);
    sample.resize(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        const double jitter = (i * 0x9E3779B9U >> 8U) / double{1U << 24U};
        sample[i] = ids[static_cast<std::size_t>((i + jitter) * stride)];
    }
}

/// Culls a list of many bundles, in parallel. The sweeps of a long list lie so close together that
/// occluders from a sample hide nearly as much as the best ones would.
class LongListCuller {
public:
    LongListCuller(const SweepTable& table, std::span<const SweepId> ids, CellBoxes cells)
        : table_(table), ids_(ids), cells_(std::move(cells)), box_(box_around(cells_)) {}

    CulledLists run() {
        choose_from_sample();
        const Chunks tasks{ids_.size(), sweeps_per_task};
        std::vector<CulledLists> parts(tasks.count());
        parallel_for(tasks.count(), [&](std::size_t task) {
            parts[task] =
                cull_part(ids_.subspan(tasks.begin(task), tasks.end(task) - tasks.begin(task)));
        });
        CulledLists results = parts.size() == 1 ? std::move(parts[0]) : concatenated(parts);
        for (unsigned i = 0; i < 8; ++i) results[i].emptied = occluders_[i].emptied;
        return results;
    }

private:
    /// Chooses each cell's occluders, and drops the cells that one of them empties.
    void choose_from_sample() {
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

    [[nodiscard]] CulledLists cull_part(std::span<const SweepId> ids) const {
        CullScratch& scratch = worker_scratch();
        auto& [bundle, planes, sample, kept] = scratch;
        CulledLists results;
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

    static CulledLists concatenated(const std::vector<CulledLists>& parts) {
        CulledLists results;
        parallel_for(8, [&](std::size_t i) {
            std::vector<SweepId>& all = results[i].sweeps;
            std::size_t count = 0;
            for (const CulledLists& part : parts) count += part[i].sweeps.size();
            all.reserve(count);
            for (const CulledLists& part : parts) {
                all.insert(all.end(), part[i].sweeps.begin(), part[i].sweeps.end());
            }
        });
        return results;
    }

    const SweepTable& table_;
    std::span<const SweepId> ids_;
    CellBoxes cells_;
    Box box_;
    std::array<Occluders, 8> occluders_;
};

}  // namespace

CulledLists cull_list(const SweepTable& table, std::span<const SweepId> ids,
                      const CellBoxes& cells) {
    if (std::ranges::none_of(cells, [](const auto& cell) { return cell.has_value(); })) return {};
    if (ids.size() <= bundle_size) return cull_short_list(table, ids, cells);
    return LongListCuller(table, ids, cells).run();
}

}  // namespace millfield
