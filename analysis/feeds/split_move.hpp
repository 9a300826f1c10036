#pragma once

#include <span>

#include "analysis/feeds/allowed_feed.hpp"

namespace millfield {

/// No move is split into anything shorter. Controls stumble over a run of tiny blocks.
inline constexpr double min_split_length = 0.5;
/// What a split must save. Less makes a program longer for nothing that a clock would show.
inline constexpr double line_cost_s = 0.01;

/// Divides a move so that its time, with `worth_a_line_s` for each leg, is least. No leg is faster
/// than any of the move's `parts` that it overlaps.
[[nodiscard]] FeedPlan split_move(std::span<const AllowedFeed> parts, double length,
                                  double duration_s);

}  // namespace millfield
