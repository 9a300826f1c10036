#pragma once

// New feeds for a toolpath. nc/rewrite says which lines of the program may be edited,
// analysis/feeds makes a plan, and nc/rewrite writes it into the program.

#include <cstddef>
#include <cstdint>
#include <vector>

namespace millfield {

/// How the program line that makes a move may be edited.
enum class AllowedEdit : std::uint8_t {
    none,
    change_feed,  ///< it may get a new feed
    split,        ///< it may also be divided into lines with a feed each
};

/// A part of a move that has one feed. It starts where the previous segment of that move ends, or
/// else at the start of the move.
struct FeedSegment {
    std::size_t move = 0;
    /// Where the segment ends, as a fraction of the move. A move's last segment ends at 1.
    double until = 1;
    /// The new feed divided by the programmed one.
    double factor = 1;

    bool operator==(const FeedSegment&) const = default;
};

/// Segments in the order of the toolpath. A move with no segments keeps its feed.
using FeedPlan = std::vector<FeedSegment>;

}  // namespace millfield
