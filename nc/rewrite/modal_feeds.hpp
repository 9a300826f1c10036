#pragma once

// Decides which lines must name a feed. A feed is modal: it stays in force until the next. So a
// line needs one only where the planned feed changes, but the program's own must be put back before
// any line that is to run as it did.

#include <cstdint>
#include <functional>
#include <span>

#include "core/model/feed_plan.hpp"
#include "nc/control/transcript.hpp"

namespace millfield {

/// Places the feeds of one program, which has the transcript `lines` and the number `program` in
/// `path`. Calls `write` for each line that changes, in their order. Returns the program's part of
/// the plan as it was written: with feeds rounded down, and some segments divided.
[[nodiscard]] FeedPlan place_feeds(std::span<const LineEffect> lines, std::uint32_t program,
                                   const Toolpath& path, std::span<const AllowedEdit> allowed_edits,
                                   const FeedPlan& plan,
                                   const std::function<void(const FeedChange&)>& write);

}  // namespace millfield
