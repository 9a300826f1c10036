#include "octree/volume.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "octree/cell_sampler.hpp"
#include "octree/cull_list.hpp"
#include "octree/walk.hpp"
#include "sdf/repeats.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// With fewer cells, the estimate of the error is itself too uncertain to stop on.
constexpr std::size_t min_cells = 2000;
/// A cube of a tenth of a millimetre is not worth measuring to a part in ten thousand.
constexpr double negligible_mm3 = 1e-3;
/// If this many cells show a negligible volume, the search for more ends.
constexpr std::size_t cells_to_find_nothing = 20 * min_cells;
/// In the largest stock, the cells of this level are about 0.01 mm wide.
constexpr int max_level = 24;
/// A subtree of this height is measured by one task, with one CellSampler. Cells share their lines
/// only within a task.
constexpr int levels_per_task = 4;
/// Larger blocks of columns have less variance (see CellSampler), but it takes about this many of
/// them to estimate it.
constexpr std::size_t min_blocks = 250;

using ChildBoxes = std::array<std::optional<Box>, 8>;

/// `culled` is what is left of the parent's list in that child. It is moved from.
CellContent child_of(const CellContent& parent, unsigned index, CulledList& culled) {
    OctreeNode inner = parent.node.child(index);
    if (parent.node.is_branch()) return {inner, inner.sweeps.ids()};
    inner.empty = inner.empty || culled.emptied;
    return {inner, std::move(culled.sweeps)};
}

/// A node of the walk: one cell before and after the cuts that count, and its result.
struct VolumeCell {
    /// The part of the cell that may hold stock.
    Box box;
    CellContent before;
    CellContent after;
    std::uint64_t seed = 0;
    /// How many levels lie between this cell and those that are sampled.
    int levels_left = 0;
    /// As for CellSampler.
    int block_side = 1;
    /// The sampler of the task that the cell is in, or null above the tasks.
    CellSampler* sampler = nullptr;
    VolumeSum removed{};
};

/// Estimates the removed volume from the cells at one level of the octree.
class LevelSampler {
public:
    /// With no `blank`, all that is gone from the stock counts.
    LevelSampler(const Workpiece* blank, const Workpiece& part, Progress& progress)
        : blank_(blank),
          part_(part),
          progress_(progress),
          first_counted_(blank != nullptr ? part.sweeps().earlier().last : 0) {}

    /// Samples the cells that lie `level` below the root. Each `seed` gives an independent
    /// estimate.
    [[nodiscard]] VolumeSum run(int level, int block_side, std::uint64_t seed) const {
        MILLFIELD_ASSERT(level >= 1);
        const OctreeNode before =
            blank_ != nullptr ? blank_->root_node() : OctreeNode{part_.root_cell()};
        VolumeCell root{part_.bounds(),          {before}, {part_.root_node()},
                        SplitMix64(seed).bits(), level,    block_side};
        walk_octree(
            root, [this](VolumeCell& cell) { return visit(cell); },
            [this](VolumeCell& cell, const auto& enter) { return divide(cell, enter); });
        return root.removed;
    }

    [[nodiscard]] double side_at(int level) const {
        return std::ldexp(part_.root_cell().side, -level);
    }

    /// Whether the sweeps' bounds prove that none goes deeper into the stock than its skin, as when
    /// a program only runs along the top face.
    [[nodiscard]] bool only_grazes() const {
        // Bounds are wider than their sweep by two skins, and one more allows for rounding.
        constexpr double max_depth = 3 * skin;
        const SweepTable& table = part_.sweeps();
        const auto grazes = [&](SweepId id) {
            return table[id].bounds().intersection(part_.bounds()).sizes().minCoeff() <= max_depth;
        };
        return std::ranges::all_of(table.sweeps_in({first_counted_, table.all().last}), grazes);
    }

private:
    [[nodiscard]] bool is_unchanged(const VolumeCell& cell) const {
        const OctreeNode& before = cell.before.node;
        const OctreeNode& after = cell.after.node;
        if (before.empty || after.empty) return before.empty;
        if (after.is_branch()) return after.branch == before.branch;
        return std::ranges::all_of(cell.after.sweeps,
                                   [&](SweepId id) { return id < first_counted_; });
    }

    WalkStep visit(VolumeCell& cell) const {
        if (is_unchanged(cell)) return WalkStep::skip;
        if (cell.after.node.empty && cell.before.is_uncut() &&
            overlap(part_.stock(), cell.box) == Overlap::whole) {
            cell.removed.volume = cell.box.volume();
            return WalkStep::skip;
        }
        if (cell.levels_left > 0) return WalkStep::descend;
        cell.removed = cell.sampler->measure(cell.box, cell.before, cell.after);
        return WalkStep::skip;
    }

    /// A sampler for the task that starts at this cell, or null if none starts here.
    [[nodiscard]] std::unique_ptr<CellSampler> start_task(const VolumeCell& cell) const {
        if (cell.sampler != nullptr || cell.levels_left > levels_per_task) return nullptr;
        progress_.check();
        return std::make_unique<CellSampler>(
            blank_, part_, std::ldexp(cell.after.node.cell.side, -cell.levels_left),
            cell.block_side, cell.seed);
    }

    [[nodiscard]] std::array<CulledList, 8> cull(const CellContent& content,
                                                 const ChildBoxes& boxes) const {
        if (content.sweeps.empty()) return {};
        return cull_list(part_.sweeps(), content.sweeps, boxes);
    }

    /// Enters the children that may hold stock, and sums their results in a fixed order.
    template <class Enter>
    bool divide(VolumeCell& parent, const Enter& enter) const {
        const std::unique_ptr<CellSampler> new_sampler = start_task(parent);
        CellSampler* const sampler = new_sampler ? new_sampler.get() : parent.sampler;
        ChildBoxes boxes;
        for (unsigned i = 0; i < 8; ++i)
            boxes[i] = parent.after.node.cell.child(i).box_in(part_.stock(), part_.bounds());
        std::array<CulledList, 8> before = cull(parent.before, boxes);
        std::array<CulledList, 8> after = cull(parent.after, boxes);
        std::array<VolumeSum, 8> sums;
        for_each_child(sampler == nullptr, [&](unsigned i) {
            const std::optional<Box>& box = boxes[i];
            if (!box) return;
            // A program that is run again would otherwise have all its surface sampled.
            if (!before[i].sweeps.empty()) drop_repeats(part_.sweeps(), *box, after[i].sweeps);
            VolumeCell child{*box,
                             child_of(parent.before, i, before[i]),
                             child_of(parent.after, i, after[i]),
                             SplitMix64(parent.seed + i).bits(),
                             parent.levels_left - 1,
                             parent.block_side,
                             sampler};
            enter(child);
            sums[i] = child.removed;
        });
        for (const VolumeSum& sum : sums) parent.removed.add(sum);
        return false;
    }

    const Workpiece* blank_;
    const Workpiece& part_;
    Progress& progress_;
    /// Earlier sweeps belong to the blank.
    SweepId first_counted_;
};

/// The estimate at one level. The next level costs four times as much, so if this one has enough
/// cells and misses the accuracy narrowly, it is sampled again with other lines and the passes are
/// averaged.
VolumeSum sum_at_level(int level, int block_side, const LevelSampler& sampler,
                       double relative_error) {
    constexpr double max_passes_needed = 3;
    constexpr double safety_factor = 1.1;
    VolumeSum sum = sampler.run(level, block_side, 0);
    if (sum.cells < min_cells) return sum;
    const double needed = sum.variance / std::pow(relative_error * sum.volume, 2);
    const int passes =
        needed > 1 && needed < max_passes_needed ? static_cast<int>(safety_factor * needed) + 1 : 1;
    for (int pass = 1; pass < passes; ++pass) sum.add(sampler.run(level, block_side, pass));
    return {sum.volume / passes, sum.variance / (passes * passes), sum.cells / passes};
}

/// Whether enough cells have been sampled to stop looking, although they show no real cut: no more
/// than the skin of a pass along a face, or a negligible volume.
bool has_found_nothing(const VolumeSum& sum, double side) {
    const double skin_mm3 = 2 * skin * side * side * static_cast<double>(sum.cells);
    return (sum.cells >= min_cells && sum.volume > 0 && sum.volume <= skin_mm3) ||
           (sum.cells > cells_to_find_nothing && sum.volume < negligible_mm3);
}

/// Samples ever deeper levels, until the estimate converges or a limit is reached.
VolumeEstimate refine_volume(const LevelSampler& sampler, double relative_error,
                             std::size_t max_cells) {
    int block_side = 1;
    for (int level = 1;; ++level) {
        const VolumeSum sum = sum_at_level(level, block_side, sampler, relative_error);
        // The next level has four times the cells, which fill as many blocks of twice the side.
        if (sum.cells >= min_blocks * block_side * block_side)
            block_side = std::min(2 * block_side, 1 << levels_per_task);
        const double mm3 = std::max(sum.volume, 0.0);
        const double sampling_error = std::sqrt(std::max(sum.variance, 0.0));
        // A feature that every line misses adds no variance, so the volume that one line stands for
        // must be small as well.
        const double side = sampler.side_at(level);
        const double error =
            std::max(sampling_error, side * side * side / CellSampler::lines_per_cell);
        const bool accurate = sum.cells >= min_cells && error <= relative_error * mm3;
        const bool found_nothing = has_found_nothing(sum, side);
        if (sum.cells == 0 || accurate || (found_nothing && sampler.only_grazes()))
            return {mm3, sampling_error, true};
        if (found_nothing || sum.cells > max_cells || level == max_level)
            return {mm3, error, std::max(mm3, error) <= negligible_mm3};
    }
}

}  // namespace

VolumeEstimate removed_volume(const Workpiece& part, Progress& progress, double relative_error,
                              std::size_t max_cells) {
    MILLFIELD_ASSERT(relative_error > 0);
    return refine_volume(LevelSampler(nullptr, part, progress), relative_error, max_cells);
}

VolumeEstimate removed_from(const Workpiece& blank, const Workpiece& part, Progress& progress) {
    const bool is_first_operation = part.sweeps().earlier().last == 0;
    return refine_volume(LevelSampler(is_first_operation ? nullptr : &blank, part, progress),
                         default_volume_error, default_max_volume_cells);
}

VolumeEstimate remaining_volume(const Workpiece& part, Progress& progress) {
    VolumeEstimate estimate = removed_volume(part, progress);
    estimate.mm3 = std::max(volume_of(part.stock()) - estimate.mm3, 0.0);
    return estimate;
}

}  // namespace millfield
