#include "analysis/feeds/split_move.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The relative tolerance on `min_split_length`, for the rounding of fractions of a move.
constexpr double length_rounding = 1e-9;

/// The places at which a segment may end: wherever the feed factor changes, and as near to the
/// move's ends as is allowed. Each has the factor that holds up to it, and the first is the move's
/// start.
FeedPlan possible_breaks(std::span<const AllowedFeed> intervals, double min_fraction) {
    FeedPlan breaks = {{intervals[0].move, 0, INFINITY}};
    for (const AllowedFeed& interval : intervals) {
        for (const double near_end : {min_fraction, 1 - min_fraction}) {
            if (breaks.back().until < near_end && near_end < interval.until)
                breaks.push_back({interval.move, near_end, interval.factor});
        }
        if (&interval == &intervals.back() || (&interval)[1].factor != interval.factor ||
            interval.until == min_fraction || interval.until == 1 - min_fraction)
            breaks.push_back({interval.move, interval.until, interval.factor});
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

FeedPlan split_move(std::span<const AllowedFeed> intervals, double length, double duration_s) {
    MILLFIELD_ASSERT(!intervals.empty() && intervals.back().until == 1);
    if (length < 2 * min_split_length)
        return {
            {intervals[0].move, 1, std::ranges::min(intervals, {}, &AllowedFeed::factor).factor}};
    const double min_fraction = min_split_length / length;
    const FeedPlan breaks = possible_breaks(intervals, min_fraction);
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
        segments.push_back({intervals[0].move, breaks[to].until, best[to].factor});
    std::ranges::reverse(segments);
    return segments;
}

}  // namespace millfield
