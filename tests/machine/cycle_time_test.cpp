#include "machine/cycle_time.hpp"

#include <fmt/core.h>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

/// With rapids of 200 mm/s and an acceleration of 500 mm/s².
double seconds_for(const std::string& moves) {
    return totals_with_acceleration(ParsedProgram("G21 G0 X0 Y0 Z0\n" + moves).path, 12'000, 500)
        .cycle_time_s;
}

TEST(CycleTime, AddsOneRampToALongMoveAndNeverReachesTheFeedOnAShortOne) {
    EXPECT_DOUBLE_EQ(seconds_for("G1 X100 F6000"), 1 + 100.0 / 500);
    EXPECT_DOUBLE_EQ(seconds_for("G0 X400\nG4 P3."), 2 + 200.0 / 500 + 3);
    EXPECT_DOUBLE_EQ(seconds_for("G1 X5 F6000"), 2 * std::sqrt(5.0 / 500));
}

TEST(CycleTime, LooksAheadOverAnyNumberOfLines) {
    Rng rng(1);
    std::string moves = "G1 F6000\n";
    for (double x = 0; x < 99; x += rng.between(0, 0.5))
        moves += fmt::format("X{0:f}\nX{0:f}\n", x);
    EXPECT_NEAR(seconds_for(moves + "X100"), seconds_for("G1 X100 F6000"), 1e-9);
}

TEST(CycleTime, BrakesBeforeALowerFeed) {
    const double start = 100.0 / 1000;
    const double change = 80.0 * 80 / (2 * 500 * 100);
    const double stop = 20.0 / 1000;
    EXPECT_DOUBLE_EQ(seconds_for("G1 X100 F6000\nX200 F1200"), 1 + 5 + start + change + stop);
}

TEST(CycleTime, SlowsForCornersAndTightArcs) {
    const double half = std::sqrt(0.5);
    const double corner = std::sqrt(500 * corner_deviation * half / (1 - half));
    EXPECT_NEAR(seconds_for("G1 X100 F6000\nY100"), 2.2 + std::pow(100 - corner, 2) / (500 * 100),
                1e-9);
    const double round = std::sqrt(500 * 2.0);
    EXPECT_NEAR(seconds_for("G2 I2 F6000"), 2 * full_turn_rad / round + round / 500, 1e-9);
    EXPECT_NEAR(seconds_for("G1 X100 F6000\nG3 X150 Y50 J50"), 1.2 + full_turn_rad / 8, 1e-9);
}

TEST(CycleTime, StopsToReverseToChangeSpeedAndAfterARapid) {
    EXPECT_NEAR(seconds_for("G1 X100 F6000\nX0"), 2.4, 1e-9);
    EXPECT_NEAR(seconds_for("M3 S100 G1 X100 F6000\nS200 X200"), 2.4, 1e-9);
    EXPECT_NEAR(seconds_for("G0 X400\nG1 X500 F6000"), 2.4 + 1.2, 1e-9);
}

TEST(CycleTime, FallsToTheProgrammedTimeAsTheAccelerationGrows) {
    Rng rng(2);
    Toolpath path = random_job(rng, 200).path;
    for (MoveSetting& setting : path.settings) setting.feed_mm_min = 3000;
    const double programmed = totals_of(path, 9000).cycle_time_s;
    double last = INFINITY;
    for (const double acceleration : {1e1, 1e3, 1e5, 1e9}) {
        const double seconds = totals_with_acceleration(path, 9000, acceleration).cycle_time_s;
        EXPECT_LT(seconds, last);
        EXPECT_GT(seconds, programmed);
        last = seconds;
    }
    EXPECT_NEAR(last, programmed, 1e-4);
    EXPECT_EQ(totals_with_acceleration(path, 9000, 0).cycle_time_s, programmed);
}

TEST(CycleTime, TakesItsAccelerationFromTheJob) {
    EXPECT_EQ(job_with("machine.acceleration_mm_s2 = 750").machine.acceleration_mm_s2, 750);
    EXPECT_THAT(refusal_of([] { (void)job_with("machine.acceleration_mm_s2 = -1"); }),
                testing::HasSubstr("1 or more"));
}

}  // namespace
}  // namespace millfield::test
