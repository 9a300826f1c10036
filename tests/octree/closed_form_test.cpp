// Parts whose shape is known in closed form.

#include <fmt/core.h>

#include <numbers>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;

TEST(ClosedForm, CuspBetweenBallPasses) {
    std::string program = "G0 X-5 Y0 Z-1\nF500\n";
    for (int row = 0; row < 40; ++row) {
        program += fmt::format("G1 Y{:.1f}\nX{}\n", 0.1 * row, row % 2 == 0 ? 35 : -5);
    }
    const MilledPart cut(program, "ball:4");
    EXPECT_NEAR(cut.height(15, 1.05) - cut.height(15, 1), 2 - std::sqrt(4 - 0.05 * 0.05),
                nanometre / 100);
}

TEST(ClosedForm, ThinWallsStandAndFilmsDoNot) {
    const auto slots = [](double gap, double z) {
        return MilledPart(fmt::format("G0 X-5 Y0 Z{}\nG1 X35 F500\nY{}\nX-5", z, gap), "flat:4");
    };
    EXPECT_NEAR(slots(4.000002, -3).height(15, 2.000001), 0, nanometre);
    EXPECT_NEAR(slots(4, -3).height(15, 2), -3, nanometre);
    EXPECT_THAT(slots(4, -3).hit({15, 0, -1}, Vec3::UnitY()).value_or(Hit{}).point,
                is_at(15, 6, -1, nanometre));
    EXPECT_TRUE(std::isnan(slots(4, -10).height(15, 1)));
    EXPECT_NEAR(slots(4, 0).removed(), 0, 1e-4);
}

TEST(ClosedForm, FlankOfAVeeRamp) {
    const MilledPart cut("G0 X0 Y0 Z0\nG1 X10 Z-5 F500", "cone:12:90");
    EXPECT_NEAR(cut.height(6, 2), std::sqrt(3) - 3, nanometre);
}

TEST(ClosedForm, FloorOfAFlatRampIsMadeByTheCuttersEdge) {
    const MilledPart cut("G0 X0 Y0 Z0\nG1 X20 Z-5 F500", "flat:4");
    EXPECT_NEAR(cut.height(10, 1), -(10 + std::sqrt(3)) / 4, nanometre);
    const Vec3 normal = Vec3(1, 0, 4).normalized();
    EXPECT_THAT(cut.hit({10, 0, 5}, -Vec3::UnitZ()).value_or(Hit{}).normal,
                is_at(normal.x(), 0, normal.z(), 1e-6));
}

TEST(ClosedForm, ArcsAreRound) {
    const MilledPart cut("G0 X20 Y2 Z-2\nG3 I-5 F500", "flat:4");
    for (int i = 0; i < 100; ++i) {
        const Vec3 outwards(std::cos(i), std::sin(i), 0);
        EXPECT_NEAR(cut.hit(Vec3(15, 2, -1) + 5 * outwards, outwards).value_or(Hit{}).distance, 2,
                    nanometre);
    }
}

TEST(ClosedForm, FloorOfAHelixThatCrossesItself) {
    // On the helix's own circle the last pose to cover a point is 2·asin(r / 2R) past it.
    const MilledPart cut("G0 X18 Y0 Z0\nG3 Z-6 I-3 P3 F500", "flat:4");
    EXPECT_NEAR(cut.height(12, 0), -2 * (2.5 + std::asin(1.0 / 3) / pi), nanometre);
}

TEST(ClosedForm, TaperedBallWidensUpwards) {
    const MilledPart cut("G0 X15 Y0 Z0\nG1 Z-8 F500", "ball:2:10");
    const double radius = 1 / std::cos(radians(10)) + 5 * std::tan(radians(10));
    EXPECT_NEAR(cut.hit({15, 0, -2}, Vec3::UnitX()).value_or(Hit{}).distance, radius, nanometre);
}

TEST(ClosedForm, OnlyTheFlutesCut) {
    const MilledPart cut("G0 X-5 Y0 Z-8\nG1 X35 F500", "flat:4,flute_length=3");
    EXPECT_EQ(cut.height(15, 0), 0);
    EXPECT_NEAR(cut.removed(), 30 * 4 * 3, 0.1);
}

TEST(ClosedForm, Volumes) {
    const auto expect_removed = [](const MilledPart& cut, double volume) {
        EXPECT_NEAR(cut.removed(), volume, 5e-4 * volume);
    };
    expect_removed({"G0 X20 Y2 Z1\nG1 Z-1 F500\nG3 I-5", "flat:4"}, 40 * pi);
    expect_removed({"G0 X-5 Y0 Z-3\nG1 X35 F500", "ball:6"}, 135 * pi);
    expect_removed({"G0 X15 Y0 Z1\nG1 Z-3 F500", "cone:8:90"}, 9 * pi);
    expect_removed({"G0 X-20 Y0 Z0\nG1 X20 F500", "flat:30", "cylinder:0,0,-5,20,8"}, 300 * pi);
}

TEST(ClosedForm, ASmallCutterFarFromTheOrigin) {
    const MilledPart cut("G0 X3990 Y2400 Z-0.1\nG1 X1010 F500", "ball:0.2",
                         "1000,1000,-18,4000,2500,0");
    EXPECT_NEAR(cut.height(3000, 2400.06), -0.08, nanometre);
}

TEST(Attribution, ASurfaceBelongsToTheLineThatFirstMadeIt) {
    std::string program = "G0 X-5 Y0 Z-2\nF500\n";
    for (int pass = 0; pass < 2000; ++pass) program += "G1 X35 Y1\nX-5 Y0\n";
    const MilledPart cut(program, "bull:6:1");
    EXPECT_EQ(cut.line_at(15, 0), 3U);
    EXPECT_EQ(cut.line_at(15, 3), 3U);
    EXPECT_EQ(cut.line_at(15, 9), 0U);
    EXPECT_LT(cut.part.size().listed_sweeps, 4000U);
}

}  // namespace
}  // namespace millfield::test
