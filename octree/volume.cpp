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
/// A level that follows one with more cells than this starts with a pilot: one task in
/// `tasks_per_pilot`. That shows whether the level is worth finishing, and with how many lines.
constexpr std::size_t min_cells_for_pilot = 8000;
constexpr std::uint64_t tasks_per_pilot = 8;

/// Which of a level's tasks are run. What is exact above the tasks does not belong to the pilot.
enum class Tasks : std::uint8_t { all, pilot, rest };

/// One pass over the cells that lie `level` below the root. Each `seed` gives an independent
/// estimate.
struct SamplingPass {
    int level = 1;
    /// As for CellSampler.
    int block_side = 1;
    std::uint64_t seed = 0;
    Tasks tasks = Tasks::all;
    Lines lines = Lines::four;
};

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
    const SamplingPass* pass = nullptr;
    /// The sampler of the task that the cell is in, or null above the tasks.
    CellSampler* sampler = nullptr;
    /// The fraction of the progress bar that the cell stands for.
    double progress = 0;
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

    [[nodiscard]] VolumeSum run(const SamplingPass& pass) const {
        MILLFIELD_ASSERT(pass.level >= 1);
        const OctreeNode before =
            blank_ != nullptr ? blank_->root_node() : OctreeNode{part_.root_cell()};
        VolumeCell root{part_.bounds(), {before}, {part_.root_node()}, SplitMix64(pass.seed).bits(),
                        pass.level,     &pass};
        // It is not known how many passes will follow, so each takes a part of what is left.
        const bool is_long = pass.tasks == Tasks::rest || pass.seed > 0;
        root.progress = (1 - progress_.fraction()) * (is_long ? 0.75 : 0.02);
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

    static bool starts_task(const VolumeCell& cell) {
        return cell.sampler == nullptr && cell.levels_left <= levels_per_task;
    }

    WalkStep visit(VolumeCell& cell) const {
        if (is_unchanged(cell)) return WalkStep::skip;
        if (cell.after.node.empty && cell.before.is_uncut() &&
            overlap(part_.stock(), cell.box) == Overlap::whole) {
            if (cell.sampler != nullptr || cell.pass->tasks != Tasks::pilot)
                cell.removed.volume = cell.box.volume();
            return WalkStep::skip;
        }
        if (starts_task(cell) && cell.pass->tasks != Tasks::all &&
            (cell.pass->tasks == Tasks::pilot) != (cell.seed % tasks_per_pilot == 0)) {
            return WalkStep::skip;
        }
        if (cell.levels_left > 0) return WalkStep::descend;
        cell.removed = cell.sampler->measure(cell.box, cell.before, cell.after);
        return WalkStep::skip;
    }

    /// A sampler for the task that starts at this cell, or null if none starts here.
    [[nodiscard]] std::unique_ptr<CellSampler> start_task(const VolumeCell& cell) const {
        if (!starts_task(cell)) return nullptr;
        progress_.check();
        return std::make_unique<CellSampler>(
            blank_, part_, std::ldexp(cell.after.node.cell.side, -cell.levels_left),
            cell.pass->block_side, cell.seed, cell.pass->lines);
    }

    [[nodiscard]] std::array<CulledList, 8> cull(const CellContent& content,
                                                 const ChildBoxes& boxes) const {
        if (content.sweeps.empty()) return {};
        return cull_list(part_.sweeps(), content.sweeps, boxes);
    }

    /// Drops the sweeps that only repeat the surface of others. A leaf's list is thinned once. But
    /// a program that is run again would have all its surface sampled, so there it is done in every
    /// cell.
    void thin_lists(VolumeCell& cell, const VolumeCell& parent) const {
        const SweepTable& table = part_.sweeps();
        const bool is_recut = !cell.before.sweeps.empty();
        if (is_recut) drop_repeats(table, cell.box, cell.after.sweeps);
        if (is_recut || parent.after.node.is_branch())
            drop_higher_passes(table, cell.box, cell.after.sweeps, first_counted_);
        if (parent.before.node.is_branch()) drop_higher_passes(table, cell.box, cell.before.sweeps);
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
        const auto children = static_cast<double>(
            std::ranges::count_if(boxes, [](const auto& box) { return box.has_value(); }));
        std::array<VolumeSum, 8> sums;
        for_each_child(sampler == nullptr, [&](unsigned i) {
            const std::optional<Box>& box = boxes[i];
            if (!box) return;
            VolumeCell child{*box,
                             child_of(parent.before, i, before[i]),
                             child_of(parent.after, i, after[i]),
                             SplitMix64(parent.seed + i).bits(),
                             parent.levels_left - 1,
                             parent.pass,
                             sampler,
                             parent.progress / children};
            thin_lists(child, parent);
            enter(child);
            if (starts_task(child)) progress_.advance(child.progress);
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

/// The next level costs four times as much, so a level that misses the accuracy by less than this
/// factor in the variance is sampled again.
constexpr double max_passes_needed = 3;

/// Samples a level again with other lines if that reaches the accuracy, and averages the passes.
VolumeSum with_more_passes(VolumeSum sum, SamplingPass pass, const LevelSampler& sampler,
                           double relative_error) {
    constexpr double safety_factor = 1.1;
    if (sum.cells < min_cells) return sum;
    const double needed = sum.variance / std::pow(relative_error * sum.volume, 2);
    const int passes =
        needed > 1 && needed < max_passes_needed ? static_cast<int>(safety_factor * needed) + 1 : 1;
    for (pass.seed = 1; pass.seed < static_cast<std::uint64_t>(passes); ++pass.seed)
        sum.add(sampler.run(pass));
    return {sum.volume / passes, sum.variance / (passes * passes), sum.cells / passes};
}

/// Samples a level, unless its pilot shows that it is far from the variance that is wanted.
/// `variance` is that of the level before, and becomes the pilot's estimate of this one.
std::optional<VolumeSum> sum_after_pilot(SamplingPass pass, const LevelSampler& sampler,
                                         double wanted_variance, std::size_t max_cells,
                                         double& variance) {
    // If the variance seems to fall by more than this in one level, the pilot has missed its
    // sources.
    constexpr double max_fall = 256;
    // The pilot's variance is uncertain, so both decisions have a margin.
    constexpr double hopeless_factor = 1.5 * max_passes_needed;
    constexpr double ample_fraction = 0.3;
    constexpr std::size_t min_cells_to_trust = 10'000;
    pass.tasks = Tasks::pilot;
    const VolumeSum pilot = sampler.run(pass);
    const double before = std::exchange(variance, tasks_per_pilot * pilot.variance);
    const bool is_typical = pilot.cells > min_cells_to_trust && max_fall * variance >= before;
    const double needed = variance / wanted_variance;
    if (needed > hopeless_factor && 2 * tasks_per_pilot * pilot.cells < max_cells)
        return std::nullopt;
    pass.tasks = Tasks::rest;
    if (needed < ample_fraction && is_typical) pass.lines = Lines::two;
    VolumeSum sum = sampler.run(pass);
    if (pass.lines == Lines::two)
        sum.variance =
            2 * pilot.variance * static_cast<double>(sum.cells) / static_cast<double>(pilot.cells);
    sum.add(pilot);
    return sum;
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
    VolumeSum sum;
    std::size_t last_cells = 0;
    double last_variance = 0;
    for (SamplingPass pass;; ++pass.level) {
        const int level = pass.level;
        // A level has four times the cells of the last, which fill as many blocks of twice the
        // side.
        if (last_cells >= min_blocks * pass.block_side * pass.block_side)
            pass.block_side = std::min(2 * pass.block_side, 1 << levels_per_task);
        const bool has_pilot =
            last_cells > min_cells_for_pilot && sum.volume > negligible_mm3 && level < max_level;
        const std::optional<VolumeSum> first =
            has_pilot ? sum_after_pilot(pass, sampler, std::pow(relative_error * sum.volume, 2),
                                        max_cells, last_variance)
                      : sampler.run(pass);
        if (first) sum = with_more_passes(*first, pass, sampler, relative_error);
        last_cells = first ? sum.cells : 4 * last_cells;
        if (!first) continue;
        last_variance = sum.variance;
        const double mm3 = std::max(sum.volume, 0.0);
        const double sampling_error = std::sqrt(std::max(sum.variance, 0.0));
        // A feature that every line misses adds no variance, so the volume that one line stands for
        // must be small as well.
        const double side = sampler.side_at(level);
        const double error = std::max(sampling_error, side * side * side / 4);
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
