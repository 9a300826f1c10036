#include "analysis/feeds/split_move.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// A segment that is short of the least length by no more than this fraction owes that to rounding.
constexpr double length_rounding = 1e-9;

/// The places at which a segment may end: wherever the rate changes, and as near to the move's ends
/// as is allowed. Each has the factor that holds up to it, and the first is the move's start.
FeedPlan possible_breaks(std::span<const AllowedFeed> parts, double min_fraction) {
    FeedPlan breaks = {{parts[0].move, 0, INFINITY}};
    for (const AllowedFeed& part : parts) {
        for (const double near_end : {min_fraction, 1 - min_fraction}) {
            if (breaks.back().until < near_end && near_end < part.until)
                breaks.push_back({part.move, near_end, part.factor});
        }
        if (&part == &parts.back() || (&part)[1].factor != part.factor ||
            part.until == min_fraction || part.until == 1 - min_fraction)
            breaks.push_back({part.move, part.until, part.factor});
    }
    return breaks;
}

/// The cheapest way to reach one break: its cost, and the start and the factor of its last segment.
struct BestSplit {
    double cost_s = INFINITY;
    std::size_t from = 0;
    double factor = 1;
};

}  // namespace

FeedPlan split_move(std::span<const AllowedFeed> parts, double length, double duration_s) {
    MILLFIELD_ASSERT(!parts.empty() && parts.back().until == 1);
    if (length < 2 * min_split_length)
        return {{parts[0].move, 1, std::ranges::min(parts, {}, &AllowedFeed::factor).factor}};
    const double min_fraction = min_split_length / length;
    const FeedPlan breaks = possible_breaks(parts, min_fraction);
    // Dynamic programming over the breaks, as for a shortest path.
    std::vector<BestSplit> best(breaks.size());
    best[0].cost_s = 0;
    for (std::size_t to = 1; to < breaks.size(); ++to) {
        double factor = INFINITY;
        for (std::size_t from = to; from-- > 0;) {
            factor = std::min(factor, breaks[from + 1].factor);
            const double fraction = breaks[to].until - breaks[from].until;
            const double cost_s = best[from].cost_s + line_cost_s + duration_s * fraction / factor;
            if (fraction >= min_fraction * (1 - length_rounding) && cost_s <= best[to].cost_s)
                best[to] = {cost_s, from, factor};
        }
    }
    FeedPlan segments;
    for (std::size_t to = breaks.size() - 1; to > 0; to = best[to].from)
        segments.push_back({parts[0].move, breaks[to].until, best[to].factor});
    std::ranges::reverse(segments);
    return segments;
}

}  // namespace millfield
