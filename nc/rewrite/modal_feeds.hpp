#pragma once

#include <functional>
#include <span>

#include "core/model/feed_plan.hpp"
#include "nc/rewrite/redraft.hpp"

namespace millfield {

/// Decides which lines of one program must name a feed, so that each move runs at its planned rate
/// and every other line at its old one. Calls `write` for each line that changes, in their order.
/// Returns the program's legs as they were written: rounded down, and some of them divided.
[[nodiscard]] FeedPlan place_feeds(const Transcript& transcript, const Toolpath& path,
                                   std::span<const AllowedEdit> leeway, const FeedPlan& plan,
                                   const std::function<void(const Redraft&)>& write);

}  // namespace millfield
