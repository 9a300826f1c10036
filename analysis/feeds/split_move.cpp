#include "analysis/feeds/split_move.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// Where a leg may end: wherever the rate changes, and as near to the move's ends as is allowed.
/// The first is the move's start.
FeedPlan joints_of(std::span<const AllowedFeed> parts, double shortest) {
    FeedPlan joints = {{parts[0].move, 0, INFINITY}};
    for (const AllowedFeed& part : parts) {
        for (const double near_end : {shortest, 1 - shortest}) {
            if (joints.back().until < near_end && near_end < part.until)
                joints.push_back({part.move, near_end, part.factor});
        }
        if (&part == &parts.back() || (&part)[1].factor != part.factor || part.until == shortest ||
            part.until == 1 - shortest)
            joints.push_back({part.move, part.until, part.factor});
    }
    return joints;
}

/// The best way to a joint.
struct Arrival {
    double cost_s = INFINITY;
    std::size_t from = 0;
    double factor = 1;
};

}  // namespace

FeedPlan split_move(std::span<const AllowedFeed> parts, double length, double duration_s) {
    if (length < 2 * min_split_length)
        return {{parts[0].move, 1, std::ranges::min(parts, {}, &AllowedFeed::factor).factor}};
    const double shortest = min_split_length / length;
    const FeedPlan joints = joints_of(parts, shortest);
    std::vector<Arrival> best(joints.size());
    best[0].cost_s = 0;
    for (std::size_t to = 1; to < joints.size(); ++to) {
        double factor = INFINITY;
        for (std::size_t from = to; from-- > 0;) {
            factor = std::min(factor, joints[from + 1].factor);
            const double share = joints[to].until - joints[from].until;
            const double cost_s = best[from].cost_s + line_cost_s + duration_s * share / factor;
            if (share >= shortest * (1 - 1e-9) && cost_s <= best[to].cost_s)
                best[to] = {cost_s, from, factor};
        }
    }
    FeedPlan legs;
    for (std::size_t to = joints.size() - 1; to > 0; to = best[to].from)
        legs.push_back({parts[0].move, joints[to].until, best[to].factor});
    std::ranges::reverse(legs);
    return legs;
}

}  // namespace millfield
