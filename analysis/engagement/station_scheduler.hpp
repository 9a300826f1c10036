#pragma once

#include <functional>

#include "analysis/engagement/engagement.hpp"
#include "core/support/parallel.hpp"

namespace millfield {

/// Goes over all stations of a job on all threads. The job is divided into shares that can be
/// taken in any order, or by other processes: the part at the start of each is always cut in the
/// same batches, so no result depends on who asks, or when.
class StationScheduler {
public:
    /// `operation` must outlive it. Throws InputError if `step` makes too many stations.
    StationScheduler(const Operation& operation, const Workpiece& blank, double step);

    [[nodiscard]] std::size_t shard_count() const { return starts_.size() - 1; }
    [[nodiscard]] MoveRange moves_of(std::size_t share) const {
        return {starts_[share], starts_[share + 1]};
    }

    /// Calls `work` on fixed runs of a share's moves, each a task with a Feeler of its own, and
    /// returns the results in order. Shares are cheapest in rising order. One caller at a time.
    template <class Work>
    [[nodiscard]] auto map(std::size_t share, const Progress& progress, const Work& work) {
        const Workpiece before = part_before(share, progress);
        const std::vector<MoveRange> tasks = tasks_of(share);
        std::vector<std::invoke_result_t<Work, ContactFinder&, MoveRange>> results(tasks.size());
        parallel_for(tasks.size(), [&](std::size_t task) {
            progress.check();
            ContactFinder finder(operation_, before, starts_[share]);
            results[task] = work(finder, tasks[task]);
        });
        return results;
    }

private:
    [[nodiscard]] Workpiece part_before(std::size_t share, const Progress& progress);
    [[nodiscard]] std::vector<MoveRange> tasks_of(std::size_t share) const;

    const Operation& operation_;
    double step_;
    /// The first move of each share, and then the end.
    std::vector<std::size_t> starts_;
    /// The parts that the last share was reached through, each with its share's number.
    std::vector<std::pair<std::size_t, Workpiece>> ladder_;
};

}  // namespace millfield
