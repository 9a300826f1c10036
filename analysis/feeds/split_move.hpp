#pragma once

// Dividing one move into segments with a feed each.

#include <span>

#include "analysis/feeds/allowed_feed.hpp"

namespace millfield {

/// No move is split into segments shorter than this, in mm. Controls stumble over a run of tiny
/// blocks.
inline constexpr double min_split_length = 0.5;
/// The time that a further line must save. Less makes a program longer for nothing that a clock
/// would show.
inline constexpr double line_cost_s = 0.01;

/// Divides a move so that its time, with `line_cost_s` for each segment, is least. No segment is
/// faster than any of the `intervals` that it overlaps. `duration_s` is the move's at its
/// programmed rate.
[[nodiscard]] FeedPlan split_move(std::span<const AllowedFeed> intervals, double length,
                                  double duration_s);

}  // namespace millfield
