#pragma once

// What the planner of feeds and the rewriter of programs tell each other.

#include <cstddef>
#include <cstdint>
#include <vector>

namespace millfield {

/// What may be done to the line that makes a move.
enum class AllowedEdit : std::uint8_t {
    none,
    change_feed,  ///< it may get a new feed
    split,        ///< and may be divided into lines with a feed each
};

/// A part of a move, from the end of the leg before or from the move's start.
struct FeedSegment {
    std::size_t move = 0;
    /// As a fraction of the move. Its last leg ends at 1.
    double until = 1;
    /// The new rate over the programmed one.
    double factor = 1;

    bool operator==(const FeedSegment&) const = default;
};

/// In the order of the path. A move with no legs keeps its feed.
using FeedPlan = std::vector<FeedSegment>;

}  // namespace millfield
