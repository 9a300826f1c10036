// The division of a move into segments, against closed forms and against every other division.

#include "analysis/feeds/split_move.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/random_job.hpp"

namespace millfield::test {
namespace {

using testing::ElementsAre;

TEST(SplitMove, SplitsOnlyWhereThatSavesTheCostOfALine) {
    const std::vector<AllowedFeed> parts = {{.until = 0.5, .factor = 2}, {.until = 1, .factor = 1}};
    // Splitting saves a quarter of the move's duration.
    EXPECT_THAT(split_move(parts, 10, 4.1 * line_cost_s),
                ElementsAre(FeedSegment{0, 0.5, 2}, FeedSegment{0, 1, 1}));
    EXPECT_THAT(split_move(parts, 10, 3.9 * line_cost_s), ElementsAre(FeedSegment{0, 1, 1}));
}

TEST(SplitMove, MakesNoSegmentShorterThanTheLeastLength) {
    const std::vector<AllowedFeed> parts = {{.until = 0.01, .factor = 1},
                                            {.until = 1, .factor = 4}};
    EXPECT_THAT(split_move(parts, 8 * min_split_length, 100),
                ElementsAre(FeedSegment{0, 0.125, 1}, FeedSegment{0, 1, 4}));
    EXPECT_THAT(split_move(parts, 1.9 * min_split_length, 100), ElementsAre(FeedSegment{0, 1, 1}));
}

/// The cost of the segments that end after the parts whose bits are set in `ends`.
double cost_of_ends(const std::vector<AllowedFeed>& parts, unsigned ends, double duration_s) {
    double cost_s = 0;
    double from = 0;
    double factor = INFINITY;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        factor = std::min(factor, parts[i].factor);
        if ((ends >> i & 1U) == 0) continue;
        cost_s += line_cost_s + duration_s * (parts[i].until - from) / factor;
        from = parts[i].until;
        factor = INFINITY;
    }
    return cost_s;
}

TEST(SplitMove, IsTheBestOfAllWaysToDivideAMove) {
    Rng rng(3);
    for (int trial = 0; trial < 50; ++trial) {
        std::vector<AllowedFeed> parts;
        for (int i = 1; i <= 8; ++i)
            parts.push_back({.until = i / 8.0, .factor = 1.0 + rng.below(4)});
        const double duration_s = rng.between(0.01, 1);
        double least_s = INFINITY;
        for (unsigned ends = 128; ends < 256; ++ends)
            least_s = std::min(least_s, cost_of_ends(parts, ends, duration_s));
        double cost_s = 0;
        double from = 0;
        for (const FeedSegment& segment : split_move(parts, 8, duration_s)) {
            cost_s += line_cost_s + duration_s * (segment.until - from) / segment.factor;
            from = segment.until;
        }
        EXPECT_NEAR(cost_s, least_s, 1e-12);
    }
}

}  // namespace
}  // namespace millfield::test
