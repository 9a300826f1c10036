#pragma once

// Feeds: how fast may each move be made, without passing a limit on force, power or chip thickness?
//
// The plan is made in three steps, and nc/rewrite then puts it into the program's text:
//
//   allowed_feed  the highest feed for each short interval of a move, by its own load alone
//   feeds         lowers those feeds ahead of each cut, so that the machine can brake
//   split_move    joins a move's intervals into the few segments that are worth a line each

#include <span>

#include "analysis/feeds/allowed_feed.hpp"

namespace millfield {

/// A cut's feed is in force from this far ahead of it, in mm, since real stock is never quite the
/// model's.
inline constexpr double lead_in = 0.5;

struct PlannedFeeds {
    FeedPlan plan;
    /// The moves that pass a limit even at the least feed, or that must keep a feed that does.
    std::vector<std::size_t> over_limit;
    /// The moves that cut with the spindle stopped, so that their load is unknown.
    std::vector<std::size_t> spindle_stopped;
};

/// The speed that a limit on the feed applies to: the fastest of the tip, the linear axes and the F
/// word.
[[nodiscard]] double speed_mm_min_of(const Toolpath& path, std::size_t move);

/// The quickest feeds within the limits. `blank` is the part that the operation starts from,
/// `allowed_edits` has an entry for each move, and `step` is the greatest distance between
/// stations.
[[nodiscard]] PlannedFeeds plan_feeds(const Operation& operation, const Workpiece& blank,
                                      std::span<const AllowedEdit> allowed_edits,
                                      const ForceCoefficients& coefficients,
                                      const FeedLimits& limits, double step, Progress& progress);

}  // namespace millfield
