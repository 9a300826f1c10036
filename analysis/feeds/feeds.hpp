#pragma once

#include <span>

#include "analysis/feeds/allowed_feed.hpp"

namespace millfield {

/// A cut's feed is in force from this far ahead of it, since real stock is never quite the model's.
inline constexpr double lead_in = 0.5;

struct PlannedFeeds {
    FeedPlan plan;
    /// The moves that pass a limit even at the least feed, or that must keep a feed that does.
    std::vector<std::size_t> over_limit;
    /// The moves that cut while the spindle stands, so that their load is unknown.
    std::vector<std::size_t> spindle_stopped;
};

/// What a limit on the feed applies to: the fastest of the tip, the linear axes and the F word.
[[nodiscard]] double speed_mm_min_of(const Toolpath& path, std::size_t move);

/// The quickest feeds within the limits. `leeway` has an entry for each move, and `blank` is what
/// the operation starts from.
[[nodiscard]] PlannedFeeds plan_feeds(const Operation& operation, const Workpiece& blank,
                                      std::span<const AllowedEdit> leeway,
                                      const ForceCoefficients& coefficients,
                                      const FeedLimits& limits, double step, Progress& progress);

}  // namespace millfield
