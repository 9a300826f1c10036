#pragma once

// How fast each part of a move may be made, going by its own load alone.

#include <optional>

#include "analysis/engagement/engagement.hpp"
#include "analysis/forces/forces.hpp"
#include "core/model/feed_plan.hpp"

namespace millfield {

struct FeedLimits {
    /// The peak of the resultant, the spindle's mean power, and the thickest chip. With none of
    /// them, no cut is made faster than it was.
    std::optional<double> force_n{};
    std::optional<double> power_w{};
    std::optional<double> chip{};
    double max_feed_mm_min = 0;
    /// No move is slowed below this. Without it, none is slowed below a tenth of its own feed.
    std::optional<double> min_feed_mm_min{};

    [[nodiscard]] bool limits_load() const { return force_n || power_w || chip; }
};

/// The rates that a move may take whatever its load, as factors of the programmed one.
struct RateRange {
    double least = 1;
    double most = 1;
};

/// A part of a move, from the end of the one before or from the move's start.
struct AllowedFeed {
    std::uint32_t move = 0;
    bool cuts = false;
    /// Even the least rate passes a limit.
    bool is_over = false;
    double until = 1;
    /// The highest rate that is within the limits all along it, over the programmed one.
    double factor = 1;
};

/// What all moves are judged by.
struct FeedTrial {
    const Toolpath& path;
    const ForceCoefficients& coefficients;
    const FeedLimits& limits;
    /// The most that stations are apart.
    double step = 1;
};

/// How far the rotary axes turn the tool in a move.
[[nodiscard]] double tilt_rad_of(const Toolpath& path, std::size_t move);

/// Appends those of a feed move that has a duration. Its load is taken at its start and at
/// stations, and between them for as long as that shows something new.
void add_allowed_feeds(const FeedTrial& trial, ContactFinder& finder, std::size_t move,
                       RateRange range, std::vector<AllowedFeed>& found);

}  // namespace millfield
