// The removed volume says whether it has reached its accuracy, and its error is honest either way.

#include "octree/volume.hpp"

#include <fmt/core.h>

#include <numbers>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

VolumeEstimate estimate_of(const MilledPart& milled) {
    Progress progress;
    return removed_volume(milled.part, progress);
}

void expect_within_its_error(const VolumeEstimate& estimate, double true_mm3) {
    EXPECT_NEAR(estimate.mm3, true_mm3, 4 * estimate.standard_error_mm3);
}

/// A half cylinder of radius 3 and length 30.
constexpr const char* ball_slot = "G0 X-5 Y0 Z-3\nG1 X35 F500";
constexpr double ball_slot_mm3 = 135 * std::numbers::pi;

TEST(Volume, ConvergesOnAnOrdinaryCut) {
    const VolumeEstimate estimate = estimate_of({ball_slot, "ball:6"});
    EXPECT_TRUE(estimate.converged);
    EXPECT_LE(estimate.standard_error_mm3, default_volume_error * estimate.mm3);
    expect_within_its_error(estimate, ball_slot_mm3);
}

TEST(Volume, HasAnHonestErrorOnManyLikeHoles) {
    constexpr int rows = 12;
    double squared_errors = 0;
    constexpr int plates = 8;
    for (int plate = 0; plate < plates; ++plate) {
        std::string program = "G0 X0 Y0 Z5\nF500\n";
        for (int hole = 0; hole < rows * rows; ++hole) {
            const int row = hole / rows;
            program += fmt::format("G0 X{} Y{}\nG1 Z-11\nG0 Z5\n",
                                   3 + 0.1 * plate + 4 * (hole % rows), 3 + 4 * row);
        }
        const VolumeEstimate estimate = estimate_of({program, "flat:3", "0,0,-10,50,50,0"});
        const double error = estimate.mm3 - rows * rows * 22.5 * std::numbers::pi;
        EXPECT_TRUE(estimate.converged);
        squared_errors += std::pow(error / estimate.standard_error_mm3, 2);
    }
    // These are the quantiles of 0.1 % and 99.9 % of chi-square with eight degrees of freedom.
    EXPECT_GT(squared_errors, 0.86);
    EXPECT_LT(squared_errors, 26.1);
}

TEST(Volume, ThatRemainsHasTheErrorOfWhatWasCut) {
    const MilledPart milled(ball_slot, "ball:6");
    Progress progress;
    const VolumeEstimate remaining = remaining_volume(milled.part, progress);
    EXPECT_TRUE(remaining.converged);
    expect_within_its_error(remaining, 30 * 25 * 10 - ball_slot_mm3);
}

TEST(Volume, SaysWhenItRunsOutOfCells) {
    const MilledPart milled(ball_slot, "ball:6");
    Progress progress;
    for (const std::size_t max_cells : {1, 10, 100, 3000}) {
        const VolumeEstimate estimate = removed_volume(milled.part, progress, 1e-7, max_cells);
        EXPECT_FALSE(estimate.converged) << max_cells;
        EXPECT_GT(estimate.standard_error_mm3, 1e-7 * estimate.mm3) << max_cells;
        expect_within_its_error(estimate, ball_slot_mm3);
    }
}

TEST(Volume, SaysWhenTheCutIsTooSmallForTheDeepestLevel) {
    const VolumeEstimate estimate =
        estimate_of({"G0 X0 Y0 Z1\nG1 Z-0.1 F500", "ball:0.2", "-99000,-99000,-10,99000,99000,0"});
    EXPECT_FALSE(estimate.converged);
    expect_within_its_error(estimate, 2 * std::numbers::pi / 3 * 0.001);
}

TEST(Volume, SaysWhenAFeatureMayLieBetweenItsRays) {
    // The face mill only grazes the plate, and its last move cuts 4 mm³ from a corner.
    const VolumeEstimate estimate = estimate_of(
        {"G0 X0 Y500 Z0\nG1 X1000 F500\nG0 X-2000\nG0 Y-2000\nG0 Z-1\nG1 X-705.6926 Y-705.6926",
         "flat:2000", "0,0,-20,1000,1000,0"});
    EXPECT_FALSE(estimate.converged);
    expect_within_its_error(estimate, 4);
}

TEST(Volume, OfNoCutConverges) {
    const char* above_the_stock = "G0 X-5 Y0 Z5\nG1 X35 F500";
    const char* along_the_face = "G0 X-5 Y0 Z0\nG1 X35 F500";
    const char* down_to_the_face = "G0 X5 Y0 Z5\nG1 Z0 F500";
    for (const auto& [program, tool] : {std::pair{above_the_stock, "flat:6"},
                                        {along_the_face, "flat:6"},
                                        {down_to_the_face, "ball:6"}}) {
        const VolumeEstimate estimate = estimate_of({program, tool});
        EXPECT_TRUE(estimate.converged) << program;
        EXPECT_LT(estimate.mm3 + estimate.standard_error_mm3, 1e-4) << program;
    }
}

}  // namespace
}  // namespace millfield::test
