#include "octree/cut.hpp"

#include <algorithm>
#include <utility>

#include "core/support/parallel.hpp"
#include "octree/sieve.hpp"
#include "sdf/repeats.hpp"
#include "sdf/runs.hpp"

namespace millfield {
namespace {

/// Shorter lists are not worth a task for each child.
constexpr std::size_t fewest_for_tasks = 1024;
/// A list that keeps this share of its parent's has stopped shrinking.
constexpr double stalled_share = 0.9;
/// Dividing stops here whatever the list, at about a millionth of the stock.
constexpr double smallest_share_of_root = 1e-6;

using Parts = std::array<Sifted, 8>;

/// One child of a Branch in the making.
struct Child {
    bool empty = false;
    std::shared_ptr<const Branch> branch{};
    std::vector<SweepId> sweeps{};
};

/// A cell, what is to be cut from it, and its share of the progress bar.
struct Task {
    Cell cell;
    std::vector<SweepId> batch;
    /// What the ids of `batch` name, or null for real sweeps.
    const Runs* runs = nullptr;
    double share = 0;

    void unpack() {
        batch = runs->members_of(batch);
        runs = runs->finer();
    }
};

Child packed(std::array<Child, 8>& children) {
    if (std::ranges::all_of(children, &Child::empty)) return {.empty = true};
    auto branch = std::make_shared<Branch>();
    thread_local std::vector<LeafList::Word> words;
    words.clear();
    for (unsigned i = 0; i < 8; ++i) {
        LeafList::pack(children[i].sweeps, words);
        branch->starts[i + 1] = static_cast<std::uint32_t>(words.size());
        branch->branches[i] = std::move(children[i].branch);
        if (children[i].empty) branch->empty_bits |= static_cast<std::uint8_t>(1U << i);
    }
    branch->words = words;
    return {.branch = std::move(branch)};
}

std::size_t total_sweeps(const Parts& parts) {
    std::size_t total = 0;
    for (const Sifted& part : parts) total += part.sweeps.size();
    return total;
}

class Cutter {
public:
    Cutter(const Workpiece& before, Progress& progress) : before_(before), progress_(progress) {}

    [[nodiscard]] Child cut_branch(const Branch& old, Task task) const {
        Parts parts = sift_children(old, task);
        return descend(old, std::move(task), parts);
    }

private:
    [[nodiscard]] const SweepTable& table_of(const Task& task) const {
        return task.runs != nullptr ? task.runs->table() : before_.sweeps();
    }

    [[nodiscard]] std::optional<Box> box_of(const Cell& cell) const {
        return cell.box_in(before_.stock(), before_.bounds());
    }

    [[nodiscard]] Parts sift_children(const Branch& old, const Task& task) const {
        progress_.check();
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            if (!old.is_empty(i)) boxes[i] = box_of(task.cell.child(i));
        }
        Parts parts = sift(table_of(task), task.batch, boxes);
        for (unsigned i = 0; i < 8; ++i) {
            const std::optional<Box>& box = boxes[i];
            parts[i].emptied = parts[i].emptied || !box;
            if (box && may_hold_repeats(parts[i].sweeps, task)) {
                drop_repeats(before_.sweeps(), *box, parts[i].sweeps);
            }
        }
        return parts;
    }

    [[nodiscard]] Child descend(const Branch& old, Task task, Parts& parts) const {
        task.batch = std::vector<SweepId>();
        const std::size_t total = total_sweeps(parts);
        const bool in_parallel =
            total >= (task.runs != nullptr ? fewest_for_tasks / 4 : fewest_for_tasks);
        const double share_each = in_parallel ? task.share / static_cast<double>(total) : 0;
        std::array<Child, 8> children;
        const auto cut_one = [&](std::size_t index) {
            const auto i = static_cast<unsigned>(index);
            const double share = share_each * static_cast<double>(parts[i].sweeps.size());
            Task part{task.cell.child(i), std::move(parts[i].sweeps), task.runs, share};
            children[i] =
                parts[i].emptied ? Child{.empty = true} : cut_child(old, i, std::move(part));
        };
        if (in_parallel) {
            parallel_for(8, cut_one);
        } else {
            for (unsigned i = 0; i < 8; ++i) cut_one(i);
            if (task.share > 0) progress_.advance(task.share);
        }
        return packed(children);
    }

    [[nodiscard]] Child cut_child(const Branch& old, unsigned index, Task task) const {
        std::vector<SweepId> listed = old.sweeps_of(index).ids();
        if (task.batch.empty()) {
            return {.branch = old.branches[index], .sweeps = std::move(listed)};
        }
        while (task.runs != nullptr &&
               (task.cell.side < 1.5 * task.runs->longest() || !listed.empty())) {
            task.unpack();
        }
        if (old.branches[index]) return cut_branch(*old.branches[index], std::move(task));
        if (!listed.empty()) {
            task.batch.insert(task.batch.begin(), listed.begin(), listed.end());
            Sifted both = sift_again(task);
            if (both.emptied) return {.empty = true};
            task.batch = std::move(both.sweeps);
        }
        return settle(std::move(task));
    }

    /// New sweeps may hide or repeat those that a leaf already had.
    [[nodiscard]] Sifted sift_again(const Task& task) const {
        const std::optional<Box> box = box_of(task.cell);
        Sifted both = std::move(sift(before_.sweeps(), task.batch, {box})[0]);
        if (box && may_hold_repeats(both.sweeps, task))
            drop_repeats(before_.sweeps(), *box, both.sweeps);
        return both;
    }

    /// Makes a leaf of an uncut cell, or divides it if the list is long and dividing shortens it.
    [[nodiscard]] Child settle(Task task) const {
        if (is_crowded(task.batch.size(), task)) {
            static const Branch uncut;
            Parts parts = sift_children(uncut, task);
            if (!has_stalled(task, parts)) return descend(uncut, std::move(task), parts);
        }
        if (task.runs == nullptr) return {.sweeps = std::move(task.batch)};
        task.unpack();
        return settle(std::move(task));
    }

    /// The finishing tool comes last, and the finest detail is usually its own.
    [[nodiscard]] double tool_radius(const Task& task) const {
        return table_of(task)[task.batch.back()].profile.radius;
    }

    [[nodiscard]] bool is_crowded(std::size_t count, const Task& task) const {
        const Subdivision& rule = before_.subdivision();
        if (count <= rule.fewest_sweeps) return false;
        if (task.cell.side < smallest_share_of_root * before_.root_cell().side) return false;
        return count > rule.most_sweeps || static_cast<double>(count) * task.cell.side >
                                               rule.sweeps_at_tool_radius * tool_radius(task);
    }

    /// Looking for repeats costs several siftings, so it waits for a list that sifting leaves long.
    [[nodiscard]] bool may_hold_repeats(const std::vector<SweepId>& sweeps,
                                        const Task& parent) const {
        return parent.runs == nullptr &&
               static_cast<double>(sweeps.size()) >
                   stalled_share * static_cast<double>(parent.batch.size()) &&
               is_crowded(sweeps.size(), parent) && parent.cell.side < 32 * tool_radius(parent);
    }

    /// A cell wider than the tool may only be waiting for smaller cells to part its sweeps.
    [[nodiscard]] bool has_stalled(const Task& task, const Parts& parts) const {
        if (task.cell.side > tool_radius(task) / 2) return false;
        const auto cut =
            std::ranges::count_if(parts, [](const Sifted& part) { return !part.sweeps.empty(); });
        return cut > 1 && static_cast<double>(total_sweeps(parts)) >
                              stalled_share * static_cast<double>(cut * task.batch.size());
    }

    const Workpiece& before_;
    Progress& progress_;
};

}  // namespace

std::shared_ptr<const Branch> cut_root(const Workpiece& before, SweepRange batch,
                                       Progress& progress) {
    const std::unique_ptr<const Runs> runs =
        Runs::of(before.sweeps(), batch, before.root_cell().side);
    Task task{
        before.root_cell(),
        runs ? runs->table().sweeps_in(runs->table().all()) : before.sweeps().sweeps_in(batch),
        runs.get(), 1};
    Child root = Cutter(before, progress).cut_branch(before.root(), std::move(task));
    if (root.branch) return std::move(root.branch);
    auto nothing = std::make_shared<Branch>();
    nothing->empty_bits = 0xFF;
    return nothing;
}

}  // namespace millfield
