#include "octree/cut.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "octree/cull_list.hpp"
#include "octree/walk.hpp"
#include "sdf/repeats.hpp"
#include "sdf/sweep_runs.hpp"

namespace millfield {
namespace {

/// Children that have fewer sweeps than this between them are not worth a task each.
constexpr std::size_t min_sweeps_for_tasks = 1024;
/// The same for runs, each of which stands for about four sweeps or more.
constexpr std::size_t min_runs_for_tasks = min_sweeps_for_tasks / 4;
/// A list that keeps this fraction of its parent's has stopped shrinking, so that dividing its cell
/// costs memory and gains little.
constexpr double stalled_fraction = 0.9;
/// No cell narrower than this fraction of the root is divided, however long its list. Where many
/// surfaces meet in a point, no depth would shorten it.
constexpr double min_side_per_root = 1e-6;
/// A run (sdf/sweep_runs.hpp) is expanded into its sweeps once the cell's side is below this
/// multiple of the longest run. Its bounds are too loose to cull in a smaller cell.
constexpr double min_side_per_run = 1.5;
/// Repeats are looked for only in cells that are narrower than this many tool radii.
constexpr double max_radii_for_repeats = 32;
/// They are first looked for on trial, in a cell that is wider than this many. Smaller cells hold
/// too many sweeps between them, in a finishing pass that has no repeats.
constexpr double min_radii_for_trial = 2;
/// The search pays for itself if one in so many sweeps is a repeat.
constexpr std::size_t sweeps_per_repeat = 8;

/// What the search for repeats has found in the cells above one.
enum class Repeats : std::uint8_t { untried, few, many };

using ChildLists = std::array<CulledList, 8>;

/// A node of the new tree, before it is packed into its parent's Branch.
struct NewNode {
    bool empty = false;
    std::shared_ptr<const Branch> branch{};
    std::vector<SweepId> sweeps{};
};

/// The work in one cell: what is there, what is to be cut from it, and what comes of that.
struct CellCut {
    OctreeNode old;
    std::vector<SweepId> batch;
    /// The runs that the ids of `batch` name, or null if they name real sweeps.
    const SweepRuns* runs = nullptr;
    /// The fraction of the progress bar that this cell stands for.
    double progress = 0;
    Repeats repeats = Repeats::untried;
    NewNode result{};

    [[nodiscard]] double side() const { return old.cell.side; }

    /// Replaces each run by its members, which may be shorter runs.
    void expand_runs() {
        batch = runs->members_of(batch);
        runs = runs->finer();
    }
};

/// The node that has these children, whose branches it takes over.
NewNode parent_of(std::array<NewNode, 8>& children) {
    if (std::ranges::all_of(children, &NewNode::empty)) return {.empty = true};
    auto branch = std::make_shared<Branch>();
    thread_local std::vector<LeafList::Word> words;
    words.clear();
    for (unsigned i = 0; i < 8; ++i) {
        NewNode& child = children[i];
        MILLFIELD_ASSERT(child.sweeps.empty() || (!child.empty && !child.branch));
        LeafList::pack(child.sweeps, words);
        branch->starts[i + 1] = static_cast<std::uint32_t>(words.size());
        branch->branches[i] = std::move(child.branch);
        if (child.empty) branch->empty_bits |= static_cast<std::uint8_t>(1U << i);
    }
    branch->words = words;
    return {.branch = std::move(branch)};
}

/// A child that the batch misses. It shares its subtree with the old workpiece.
NewNode unchanged_child(const OctreeNode& old, unsigned index) {
    if (!old.is_branch()) return {};
    return {.branch = old.branch->branches[index], .sweeps = old.branch->sweeps_of(index).ids()};
}

std::size_t total_sweeps(const ChildLists& lists) {
    std::size_t total = 0;
    for (const CulledList& list : lists) total += list.sweeps.size();
    return total;
}

/// Builds the new tree in one walk over the old one, which goes on below each leaf that grows too
/// long. Its functions may run on several threads at once.
class TreeCutter {
public:
    TreeCutter(const Workpiece& before, Progress& progress)
        : before_(before), progress_(progress) {}

    [[nodiscard]] NewNode run(CellCut root) const {
        walk_octree(
            root, [this](CellCut& cut) { return visit(cut); },
            [this](CellCut& cut, const auto& enter) { return divide(cut, enter); });
        return std::move(root.result);
    }

private:
    /// Descends if the cell is a branch or should become one, and otherwise gives it its result.
    WalkStep visit(CellCut& cut) const {
        while (cut.runs != nullptr && (cut.side() < min_side_per_run * cut.runs->max_length() ||
                                       !cut.old.sweeps.empty())) {
            cut.expand_runs();
        }
        if (cut.old.is_branch()) return WalkStep::descend;
        if (!cut.old.sweeps.empty()) merge_old_list(cut);
        if (cut.result.empty) return WalkStep::skip;
        while (!is_crowded(cut.batch.size(), cut)) {
            if (cut.runs == nullptr) {
                cut.result.sweeps = std::move(cut.batch);
                return WalkStep::skip;
            }
            cut.expand_runs();
        }
        return WalkStep::descend;
    }

    /// Moves a leaf's old sweeps into the batch, and culls again, as the new ones may hide or
    /// repeat them. The result is empty if that empties the cell.
    void merge_old_list(CellCut& cut) const {
        const std::vector<SweepId> old_ids = std::exchange(cut.old.sweeps, {}).ids();
        cut.batch.insert(cut.batch.begin(), old_ids.begin(), old_ids.end());
        const std::optional<Box> box = box_of(cut.old.cell);
        CulledList merged = std::move(cull_list(before_.sweeps(), cut.batch, {box})[0]);
        if (box) drop_likely_repeats(merged.sweeps, *box, cut);
        cut.result.empty = merged.emptied;
        cut.batch = std::move(merged.sweeps);
    }

    /// Shares the batch out among the children, unless the cell is a leaf that gains nothing by it.
    template <class Enter>
    bool divide(CellCut& cut, const Enter& enter) const {
        ChildLists lists = cull_for_children(cut);
        if (cut.old.is_branch() || !has_stalled(cut, lists)) {
            cut_children(cut, lists, enter);
        } else if (cut.runs != nullptr) {
            // The runs' members have tighter bounds, so the same cell is tried again with them.
            cut.expand_runs();
            enter(cut);
        } else {
            cut.result.sweeps = std::move(cut.batch);
        }
        return false;
    }

    [[nodiscard]] ChildLists cull_for_children(CellCut& cut) const {
        progress_.check();
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            if (!cut.old.is_child_empty(i)) boxes[i] = box_of(cut.old.cell.child(i));
        }
        ChildLists lists = cull_list(table_of(cut), cut.batch, boxes);
        Repeats found = cut.repeats;
        for (unsigned i = 0; i < 8; ++i) {
            const std::optional<Box>& box = boxes[i];
            lists[i].emptied = lists[i].emptied || !box;
            if (box) found = std::max(found, drop_likely_repeats(lists[i].sweeps, *box, cut));
        }
        cut.repeats = found;
        return lists;
    }

    template <class Enter>
    void cut_children(CellCut& parent, ChildLists& lists, const Enter& enter) const {
        parent.batch = std::vector<SweepId>();  // frees its memory
        const std::size_t total = total_sweeps(lists);
        const bool in_parallel =
            total >= (parent.runs != nullptr ? min_runs_for_tasks : min_sweeps_for_tasks);
        const double progress_each = in_parallel ? parent.progress / static_cast<double>(total) : 0;
        std::array<NewNode, 8> children;
        for_each_child(in_parallel, [&](unsigned i) {
            std::vector<SweepId>& batch = lists[i].sweeps;
            if (lists[i].emptied) {
                children[i].empty = true;
            } else if (batch.empty()) {
                children[i] = unchanged_child(parent.old, i);
            } else {
                const double progress = progress_each * static_cast<double>(batch.size());
                CellCut child{parent.old.child(i), std::move(batch), parent.runs, progress,
                              parent.repeats};
                enter(child);
                children[i] = std::move(child.result);
            }
        });
        if (!in_parallel && parent.progress > 0) progress_.advance(parent.progress);
        parent.result = parent_of(children);
    }

    [[nodiscard]] const SweepTable& table_of(const CellCut& cut) const {
        return cut.runs != nullptr ? cut.runs->table() : before_.sweeps();
    }

    [[nodiscard]] std::optional<Box> box_of(const Cell& cell) const {
        return cell.box_in(before_.stock(), before_.bounds());
    }

    /// The radius of the batch's last tool. That is the finishing tool, which usually makes the
    /// finest detail.
    [[nodiscard]] double tool_radius(const CellCut& cut) const {
        MILLFIELD_ASSERT(!cut.batch.empty());
        return table_of(cut)[cut.batch.back()].profile.radius;
    }

    /// Whether `count` sweeps are too many for a leaf in this cell, by the workpiece's Subdivision.
    [[nodiscard]] bool is_crowded(std::size_t count, const CellCut& cut) const {
        const Subdivision& rule = before_.subdivision();
        if (count <= rule.min_sweeps) return false;
        if (cut.side() < min_side_per_root * before_.root_cell().side) return false;
        return count > rule.max_sweeps || static_cast<double>(count) * cut.side() >
                                              rule.sweeps_at_tool_radius * tool_radius(cut);
    }

    /// Drops the repeats from what culling has kept of `cut.batch` for one box, and returns how
    /// common they are there. That costs as much as culling several times, so it is done only if a
    /// sample sweep has a repeat, if a cell above had many, or if culling has left a long list
    /// almost whole.
    Repeats drop_likely_repeats(std::vector<SweepId>& kept, const Box& box,
                                const CellCut& cut) const {
        if (cut.runs != nullptr || kept.size() < 2) return cut.repeats;
        const double radii = cut.side() / tool_radius(cut);
        if (radii >= max_radii_for_repeats) return cut.repeats;
        const SweepTable& table = before_.sweeps();
        const bool is_trial = cut.repeats == Repeats::untried && radii > min_radii_for_trial;
        const bool is_almost_whole = static_cast<double>(kept.size()) >
                                         stalled_fraction * static_cast<double>(cut.batch.size()) &&
                                     is_crowded(kept.size(), cut);
        const bool is_likely = cut.repeats == Repeats::many || is_almost_whole ||
                               (is_trial && has_repeat(table, box, kept, kept[kept.size() / 2]));
        if (!is_likely) return is_trial ? Repeats::few : cut.repeats;
        const std::size_t count = kept.size();
        drop_repeats(table, box, kept);
        return (count - kept.size()) * sweeps_per_repeat >= count ? Repeats::many : Repeats::few;
    }

    /// Whether dividing has left the children with nearly the whole list each. A cell that is wide
    /// for its tool never counts as stalled, because smaller cells may still separate its sweeps.
    [[nodiscard]] bool has_stalled(const CellCut& cut, const ChildLists& lists) const {
        if (cut.side() > tool_radius(cut) / 2) return false;
        const auto reached = std::ranges::count_if(
            lists, [](const CulledList& list) { return !list.sweeps.empty(); });
        return reached > 1 &&
               static_cast<double>(total_sweeps(lists)) >
                   stalled_fraction * static_cast<double>(reached * cut.batch.size());
    }

    const Workpiece& before_;
    Progress& progress_;
};

}  // namespace

std::shared_ptr<const Branch> cut_root(const Workpiece& before, SweepRange batch,
                                       Progress& progress) {
    const std::unique_ptr<const SweepRuns> runs =
        SweepRuns::of(before.sweeps(), batch, before.root_cell().side);
    std::vector<SweepId> ids =
        runs ? runs->table().sweeps_in(runs->table().all()) : before.sweeps().sweeps_in(batch);
    NewNode root =
        TreeCutter(before, progress).run({before.root_node(), std::move(ids), runs.get(), 1});
    if (root.branch) return std::move(root.branch);
    // The root is a branch even when nothing is left.
    MILLFIELD_ASSERT(root.empty);
    auto all_empty = std::make_shared<Branch>();
    all_empty->empty_bits = 0xFF;
    return all_empty;
}

}  // namespace millfield
