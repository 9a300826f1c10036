// The plan of feeds for one straight slot, whose loads have closed forms.

#include "analysis/feeds/feeds.hpp"

#include <algorithm>

#include "io/job/specs.hpp"
#include "octree/mill.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A two-flute tool of Ø10 runs from X-100 to X100 at F1000, 2 mm deep. It meets the stock at X-5,
/// cuts a full slot from X0 to X35, and is through at X40.
class PlannedSlot {
public:
    explicit PlannedSlot(const FeedLimits& limits, AllowedEdit edit = AllowedEdit::split,
                         const std::string& spindle = "S10000 M3", double acceleration_mm_s2 = 0) {
        Job job;
        add_tool(job, "flat:10");
        const Stock stock = Box(Vec3(0, -20, -10), Vec3(40, 20, 0));
        const Toolpath path = ParsedProgram(spindle + "\nG0 X-100 Y0 Z-2\nG1 X100 F1000", job).path;
        const Operation operation{path, default_length_for(stock, path), 5000, acceleration_mm_s2};
        const ForceCoefficients coefficients{{800, 250, 0}, Vec3::Zero()};
        Progress progress;
        planned = plan_feeds(operation, prepare(stock, path), std::vector(path.moves.size(), edit),
                             coefficients, limits, 1, progress);
    }

    [[nodiscard]] double feed_at(double x) const {
        for (const FeedSegment& segment : planned.plan) {
            if (-100 + 200 * segment.until >= x) return 1000 * segment.factor;
        }
        return 1000;
    }

    PlannedFeeds planned;
};

/// A feed may fall short of its limit by the search's tolerance, and may never pass it.
testing::Matcher<double> is_just_below(double feed) {
    return testing::AllOf(testing::Le(feed * (1 + 1e-6)), testing::Ge(0.99 * feed));
}

TEST(Feeds, ASlotGetsTheFeedOfItsChipAndAirTheHighest) {
    const PlannedSlot slot({.chip = 0.1, .max_feed_mm_min = 6000});
    for (const double x : {-5 - 0.9 * lead_in, 0.0, 34.0})
        EXPECT_THAT(slot.feed_at(x), is_just_below(0.1 * 2 * 10'000)) << x;
    for (const double x : {-99.0, -7.0, 42.0}) EXPECT_EQ(slot.feed_at(x), 6000) << x;
    EXPECT_EQ(slot.planned.plan.back().until, 1);
    EXPECT_THAT(slot.planned.over_limit, IsEmpty());
}

TEST(Feeds, PowerIsTheSpecificForceTimesTheRemovalRate) {
    // 800 N/mm² over a section of 20 mm² takes 400 W at 25 mm/s.
    EXPECT_THAT(PlannedSlot({.power_w = 400, .max_feed_mm_min = 6000}).feed_at(20),
                is_just_below(25 * 60));
}

TEST(Feeds, TheTightestLimitDecides) {
    const auto feed_for = [](double force_n) {
        return PlannedSlot({.force_n = force_n, .chip = 0.1, .max_feed_mm_min = 6000}).feed_at(20);
    };
    EXPECT_THAT(feed_for(1000), is_just_below(2000));
    // One flute cuts at a time, and its force peaks where the chip is a tooth's whole feed.
    const double chip = 50 / (2 * std::hypot(800, 250));
    EXPECT_NEAR(feed_for(50), chip * 2 * 10'000, 0.01 * chip * 2 * 10'000);
}

TEST(Feeds, WithNoLimitOnTheLoadOnlyAirIsSpedUp) {
    const PlannedSlot slot({.max_feed_mm_min = 6000});
    EXPECT_EQ(slot.feed_at(-50), 6000);
    EXPECT_EQ(slot.feed_at(20), 1000);
}

TEST(Feeds, AMoveThatPassesALimitAtTheLeastFeedIsListed) {
    const PlannedSlot slot({.chip = 0.001, .max_feed_mm_min = 6000, .min_feed_mm_min = 400});
    EXPECT_EQ(slot.feed_at(20), 400);
    EXPECT_THAT(slot.planned.over_limit, ElementsAre(1));
    EXPECT_EQ(PlannedSlot({.chip = 0.001, .max_feed_mm_min = 6000}).feed_at(20), 100);
}

TEST(Feeds, AMoveIsEditedOnlyAsFarAsItsLineAllows) {
    const FeedLimits limits{.chip = 0.025, .max_feed_mm_min = 6000};
    const PlannedSlot whole(limits, AllowedEdit::change_feed);
    EXPECT_EQ(whole.planned.plan.size(), 1U);
    EXPECT_THAT(whole.feed_at(-99), is_just_below(500));
    const PlannedSlot held(limits, AllowedEdit::none);
    EXPECT_THAT(held.planned.plan, IsEmpty());
    EXPECT_THAT(held.planned.over_limit, ElementsAre(1));
}

TEST(Feeds, ACutWithAStoppedSpindleKeepsItsFeedAndIsListed) {
    const PlannedSlot slot({.chip = 0.1, .max_feed_mm_min = 6000}, AllowedEdit::split, "M5");
    EXPECT_EQ(slot.feed_at(20), 1000);
    EXPECT_THAT(slot.planned.spindle_stopped, ElementsAre(1));
}

TEST(Feeds, TheMachineCanBrakeBeforeTheCut) {
    constexpr double acceleration_mm_s2 = 100;
    const PlannedSlot slot({.chip = 0.05, .max_feed_mm_min = 6000}, AllowedEdit::split, "S10000 M3",
                           acceleration_mm_s2);
    for (int x = -99; x < -5; ++x) {
        const double squares = std::pow(slot.feed_at(x) / 60, 2) - std::pow(1000.0 / 60, 2);
        EXPECT_LE(squares / (2 * acceleration_mm_s2), -5 - x + nanometre) << x;
    }
    EXPECT_EQ(slot.feed_at(-60), 6000);
}

}  // namespace
}  // namespace millfield::test
