#pragma once

// Running a query at all stations of a job, in parallel and with repeatable results.

#include <functional>

#include "analysis/engagement/engagement.hpp"
#include "core/support/parallel.hpp"

namespace millfield {

/// Divides a job's moves into shards, which can be taken in any order or by other processes, and
/// each shard into tasks for the threads. The part at the start of a shard is always cut in the
/// same batches, so no result depends on who asks, or when.
class StationScheduler {
public:
    /// `operation` must outlive the scheduler. Throws InputError if `step` makes too many stations.
    StationScheduler(const Operation& operation, const Workpiece& blank, double step);

    [[nodiscard]] std::size_t shard_count() const { return starts_.size() - 1; }
    [[nodiscard]] MoveRange moves_of(std::size_t shard) const {
        return {starts_[shard], starts_[shard + 1]};
    }

    /// Calls `work(finder, moves)` on fixed runs of a shard's moves, each as a task with a
    /// ContactFinder of its own, and returns the results in order. Shards are cheapest in rising
    /// order. Only one thread may call this at a time. `progress` is that of the shard.
    template <class Work>
    [[nodiscard]] auto map(std::size_t shard, Progress& progress, const Work& work) {
        const Workpiece before = part_before(shard, progress);
        const std::vector<MoveRange> tasks = tasks_of(shard);
        std::vector<std::invoke_result_t<Work, ContactFinder&, MoveRange>> results(tasks.size());
        parallel_for(tasks.size(), [&](std::size_t task) {
            Progress step(progress, 1 / static_cast<double>(tasks.size()));
            ContactFinder finder(operation_, before, starts_[shard],
                                 reporter_for(tasks[task], step));
            results[task] = work(finder, tasks[task]);
            step.finish();
        });
        return results;
    }

private:
    [[nodiscard]] static ContactFinder::Observer reporter_for(MoveRange moves, Progress& progress);
    [[nodiscard]] Workpiece part_before(std::size_t shard, const Progress& progress);
    [[nodiscard]] std::vector<MoveRange> tasks_of(std::size_t shard) const;

    const Operation& operation_;
    double step_;
    /// The first move of each shard, and then the number of moves.
    std::vector<std::size_t> starts_;
    /// The parts that the last shard's part was cut from, in order, each with the shard that it
    /// comes before.
    std::vector<std::pair<std::size_t, Workpiece>> checkpoints_;
};

}  // namespace millfield
