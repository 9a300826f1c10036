// Rotary axes, through each kind of machine.

#include <numbers>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;

ParsedProgram rotary_of(const std::string& text, const std::string& machine = "") {
    return ParsedProgram("G21 G1 X10 Y0 Z5 A0 B0 C0 F100\n" + text,
                         job_with("[machine]\n" + machine));
}

TEST(Kinematics, ATableTurnsAboutItsPivots) {
    EXPECT_THAT(rotary_of("A90").end(), is_at(10, -5, 0));
    EXPECT_THAT(rotary_of("A90").axis(), is_at(0, -1, 0));
    EXPECT_THAT(rotary_of("A90 C90", "table = ['A', 'C']").axis(), is_at(1, 0, 0));
    EXPECT_THAT(rotary_of("A90 C90", "table = ['A', 'C']\nreverse = ['A']").axis(),
                is_at(-1, 0, 0));
    EXPECT_THAT(rotary_of("A90", "table = 'A'\npivot.A = [0, 0, -20]").end(), is_at(10, -25, -20));
}

TEST(Kinematics, AHeadSwingsTheTipAboutItsPivot) {
    const std::string head = "head = ['C', 'B']\npivot.B = [0, 0, 100]\n";
    EXPECT_THAT(rotary_of("B90", head).end(), is_at(-90, 0, 105));
    EXPECT_THAT(rotary_of("B90 C90", head).axis(), is_at(0, 1, 0));
    EXPECT_THAT(
        rotary_of("B90", head + "[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 6\nlength = 50")
            .end(),
        is_at(-140, 0, 155));
    EXPECT_THAT(rotary_of("B90 C90", "head = 'B'\ntable = 'C'\npivot.B = [0, 0, 100]").end(),
                is_at(0, -90, 105));
}

TEST(Kinematics, TipControlKeepsTheTipOnItsLine) {
    for (const std::string on : {"G43.4 H1", "M428", "G234"}) {
        const ParsedProgram read = rotary_of(on + "\nX20 A60 C45");
        EXPECT_THAT(read.path.pose_of(1, 0.5).tip, is_at(15, 0, 5));
        EXPECT_NEAR(read.path.pose_of(1, 0.5).axis.z(), std::cos(pi / 6), 1e-12);
    }
}

TEST(Kinematics, SwitchingTipControlMovesNothing) {
    EXPECT_THAT(rotary_of("A90\nG43.4\nX11").end(), is_at(11, -5, 0));
    EXPECT_THAT(rotary_of("M428\nA90\nM429\nX11").end(), is_at(11, 0, 5));
}

TEST(Kinematics, AnglesGoPastAFullTurn) {
    const ParsedProgram read = rotary_of("X40 A720");
    EXPECT_NEAR(read.feed_length(), std::hypot(30, 20 * pi), 1e-4);
    EXPECT_DOUBLE_EQ(totals_of(read.path, 1).cycle_time_s, 18);
    EXPECT_NEAR(rotary_of("A360\nG92 A0\nA90").feed_length(), 12.5 * pi, 1e-4);
}

TEST(Kinematics, ATiltedPlaneTurnsTheToolSquareToIt) {
    for (const char* machine :
         {"", "table = ['B', 'C']", "head = ['C', 'A']", "head = 'B'\ntable = 'C'"}) {
        const ParsedProgram read =
            rotary_of("G68.2 X1 Y2 Z3 I90 J90 K0\nG53.1\nG0 X4 Y5 Z9\nG1 Z6", machine);
        EXPECT_THAT(read.axis(), is_at(1, 0, 0)) << machine;
        EXPECT_THAT(read.end(), is_at(7, 6, 8)) << machine;
        EXPECT_NEAR(read.feed_length(), 3, 1e-9) << machine;
    }
}

TEST(Kinematics, AnAxisThatTheMachineLacksIsRefused) {
    EXPECT_THAT(refusal_of([] { rotary_of("B5", "table = 'A'"); }),
                testing::HasSubstr("no B axis"));
    EXPECT_THAT(refusal_of([] { rotary_of("G68.2 I90 J90\nG53.1", "table = 'A'"); }),
                testing::HasSubstr("cannot point"));
}

TEST(WrappedWork, AFlatCutterLeavesAnExactCylinder) {
    const MilledPart cut("G0 X20 Y0 Z30 A0\nG1 Z8 F200\nA400", "flat:4", "cylinder:0,0,0,20,40,x");
    for (int i = 0; i < 20; ++i) {
        const Vec3 way(0, std::sin(i), std::cos(i));
        EXPECT_NEAR(cut.hit(Vec3(21, 0, 0) + 50 * way, -way).value_or(Hit{}).distance, 42,
                    nanometre);
    }
}

TEST(WrappedWork, ATableThatOnlySpinsCutsARing) {
    const MilledPart cut("G0 X8 Y0 Z5 C0\nG1 Z-2 F200\nC360", "flat:4", "cylinder:0,0,-5,30,5");
    EXPECT_NEAR(cut.hit({0, -8, -1}, -Vec3::UnitY()).value_or(Hit{}).distance, 2, nanometre);
}

TEST(WrappedWork, AnArcFollowsThePartRound) {
    const MilledPart cut("G0 X25 Y0 Z30 A90\nG1 Z8 F200\nG3 I-5", "ball:2", "0,-10,-10,40,10,10");
    EXPECT_NEAR(cut.hit({20, -50, 5}, Vec3::UnitY()).value_or(Hit{}).distance, 42, nanometre);
}

TEST(Undercuts, HaveTheShapeOfTheirCutters) {
    const auto width_at = [](const char* tool, double z) {
        return MilledPart("G0 X-9 Y0 Z-8\nG1 X39 F9", tool)
            .hit({15, 0, z}, Vec3::UnitY())
            .value_or(Hit{})
            .distance;
    };
    EXPECT_NEAR(width_at("dovetail:12:30", -6), 6 - 2 * std::tan(pi / 6), nanometre);
    EXPECT_NEAR(width_at("tslot:12:3,corner_radius=1", -5.4), 5.8, nanometre);
    EXPECT_NEAR(width_at("tslot:12:3", -4.9), 0, nanometre);
    EXPECT_NEAR(width_at("lollipop:5:2", -4), 2, nanometre);
    EXPECT_NEAR(width_at("lollipop:5:2,flute_length=20", -1), 1, nanometre);
}

TEST(Undercuts, AHollowProfileIsFollowedToAMicron) {
    const Job job =
        job_with("[[tool]]\nnumber = 1\nshape = 'profile'\nprofile = [[2, 0], [5, 3, -3], [5, 9]]");
    const MilledPart cut("G0 X-9 Y0 Z-3\nG1 X39 F9", "flat:1", "0,-10,-10,30,15,0", job);
    for (int degrees = 5; degrees < 90; degrees += 7) {
        const Vec3 way(0, -std::cos(radians(degrees)), std::sin(radians(degrees)));
        EXPECT_NEAR(cut.hit(Vec3(15, 5, -3) + 3.5 * way, -way).value_or(Hit{}).distance, 0.5005,
                    0.00051);
    }
}

}  // namespace
}  // namespace millfield::test
