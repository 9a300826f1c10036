#pragma once

// Gives a job's programs the quickest feeds within limits on the load. analysis/feeds plans them,
// and nc/rewrite puts them into the programs' text.

#include <optional>
#include <string>
#include <vector>

#include "analysis/feeds/feeds.hpp"
#include "nc/rewrite/rewriter.hpp"
#include "simulation/prepared_job.hpp"
#include "simulation/studies.hpp"

namespace millfield {

/// At least one of the four upper limits must be given.
struct OptimizeRequest {
    /// Limits on the peak force, the mean power and the thickness of the chip.
    std::optional<double> max_force_n{};
    std::optional<double> max_power_w{};
    std::optional<double> max_chip{};
    /// It is also the feed through air. Without it, the programs' highest feed is taken.
    std::optional<double> max_feed_mm_min{};
    /// No move is slowed below this. Without it, none is slowed below a tenth of its own feed.
    std::optional<double> min_feed_mm_min{};
    double step = default_step;
    /// The job's programs before this index keep their feeds.
    std::size_t first_program = 0;
};

struct OptimizedPrograms {
    /// The new files of the programs from `first_program` on, each in its own encoding.
    std::vector<std::string> files;
    /// The limits that applied, with their defaults filled in.
    FeedLimits limits;
    std::size_t lines_changed = 0;
    std::size_t lines_split = 0;
    double cycle_time_before_s = 0;
    double cycle_time_after_s = 0;

    /// The lines whose feeds cannot be rewritten, with the reason.
    std::vector<KeptLines> kept{};
    /// The moves that exceed a limit even at the least feed, and those that do as theirs is kept.
    std::vector<std::size_t> over_limit_at_min_feed{};
    std::vector<std::size_t> over_limit_as_kept{};
    /// The moves that cut with the spindle stopped. Their load is unknown, so none is made faster.
    std::vector<std::size_t> spindle_stopped{};
};

/// Throws InputError if the limits make no sense, or the job's programs cannot be rewritten.
/// `optimize` checks this too, but only after the job has been prepared.
void check_optimize_request(const Job& job, const OptimizeRequest& request);

/// Writes no file. The new programs have been read back, and make the same path. Throws InputError.
[[nodiscard]] OptimizedPrograms optimize(const PreparedJob& job, const OptimizeRequest& request,
                                         Warnings& warnings, Progress& progress);

}  // namespace millfield
