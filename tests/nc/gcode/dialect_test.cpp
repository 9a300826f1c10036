// Offsets, cycles, compensation and going home.

#include <numbers>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

ParsedProgram gcode_of(const std::string& text, const std::string& keys = "") {
    return ParsedProgram("G21 G1 X0 Y0 Z20 F100\n" + text,
                         job_with(keys + "\n[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 6"));
}

TEST(Offsets, ShiftAndTurnLaterMoves) {
    const std::vector<std::pair<std::string, Vec3>> cases = {
        {"G10 L2 P2 X50 Z-1\nG55 X1 Y1 Z0", {51, 1, -1}},
        {"G10 L2 P2 X50\nG91 G10 L2 P2 X5\nG90 G55 X1", {56, 0, 20}},
        {"G10 L2 P2 X50\nG55 Y1", {0, 1, 20}},
        {"X7\nG10 L20 P1 X2\nX0", {5, 0, 20}},
        {"G10 L20 P3 X30\nG54.1 P3 X1", {31, 0, 20}},
        {"#5241=9\nG55 X1", {10, 0, 20}},
        {"G10 L20 P3 X30\nG54 P3 X1", {31, 0, 20}},
        {"X7 (no G54.1 here)\nG10 L20 P1 X2\nX0", {5, 0, 20}},
        {"G4 P1 G64 X3", {3, 0, 20}},
        {"G70 X1", {25.4, 0, 20}},
        {"G52 X25\nX1", {26, 0, 20}},
        {"X7\nG92 X0\nX1", {8, 0, 20}},
        {"X7\nG92 X0\nG92.1\nX1", {1, 0, 20}},
        {"G68 X10 Y0 R90\nX15 Y0", {10, 5, 20}},
        {"G68 X0 Y0 R90\nG91 X5\nG69\nX1", {1, 5, 20}},
        {"G16 X10 Y30\nG91 Y60", {0, 10, 20}},
        {"@10 ^45\nG91 ^135", {-10, 0, 20}},
    };
    for (const auto& [text, end] : cases)
        EXPECT_THAT(gcode_of(text).end(), is_at(end.x(), end.y(), end.z())) << text;
}

TEST(Offsets, ThePartFrameIsThatOfTheFirstFeed) {
    const ParsedProgram read("G21 G10 L2 P2 X100\nG0 X0 Y0 Z5\nG55 X1\nG1 Z0 F9");
    EXPECT_THAT(read.path.moves[0].end, is_at(-100, 0, 5));
    EXPECT_THAT(read.end(), is_at(1, 0, 0));
}

TEST(Offsets, G92AndIncrementsGiveAnUnknownPlace) {
    EXPECT_EQ(ParsedProgram("G92 X0 Y0 Z0\nG1 X10 F9").feed_length(), 10);
    EXPECT_EQ(ParsedProgram("G91 G1 X10 F9\nY5").feed_length(), 15);
}

TEST(Words, FeedModes) {
    EXPECT_EQ(gcode_of("S2000 G95 X1 F0.1").path.feed_mm_min_of(1), 200);
    const ParsedProgram inverse = gcode_of("G93 X10 F30");
    EXPECT_DOUBLE_EQ(inverse.path.feed_mm_min_of(1), 300);
    EXPECT_DOUBLE_EQ(totals_of(inverse.path, 1000).cycle_time_s, 2);
}

TEST(Words, BlockDeleteAndImpliedPointAreOptions) {
    EXPECT_THAT(gcode_of("/X5").end(), is_at(5, 0, 20));
    EXPECT_THAT(gcode_of("/X5\nY1", "block_delete = true").end(), is_at(0, 1, 20));
    EXPECT_THAT(gcode_of("X1500 Y2. Z0", "implied_point = true").end(), is_at(1.5, 2, 0));
}

TEST(Words, WhatRealProgramsGetAwayWithIsAWarning) {
    for (const char* text : {"G53", "G83 Z-1 R1 Q0", "G76 Z-1 R1", "G90 G91 X1", "M30\nX5"}) {
        EXPECT_THAT(gcode_of(text).warnings, HasSubstr("part.nc:2: warning")) << text;
    }
    EXPECT_THAT(gcode_of("G05.1 Q1\nG08 P1\nG187 P3 E.01\nM29 S500").warnings,
                testing::Not(HasSubstr(":2:")));
}

TEST(Words, OtherLanguagesAreRefusedByName) {
    EXPECT_THAT(refusal_of("N10 G17 G710\nN20 T=\"MILL\""), HasSubstr("Sinumerik"));
    EXPECT_THAT(refusal_of("0 BEGIN PGM 1 MM\n1 L X+0 FMAX"), HasSubstr("Heidenhain"));
    EXPECT_THAT(refusal_of("#<fmax> = 1\nG987"), HasSubstr("G987"));
}

std::vector<double> heights_of(const ParsedProgram& read) {
    std::vector<double> heights;
    for (std::size_t move = 1; move < read.path.moves.size(); ++move)
        heights.push_back(std::round(read.path.moves[move].end.z() * 1e6) / 1e6);
    return heights;
}

TEST(Cycles, MakeTheirStrokes) {
    EXPECT_THAT(heights_of(gcode_of("G98 G81 X5 Z-4 R2")), ElementsAre(20, 2, -4, 20));
    EXPECT_THAT(heights_of(gcode_of("G99 G85 X5 Z-4 R2\nG98 X9")),
                ElementsAre(20, 2, -4, 2, 2, -4, 2, 20));
    EXPECT_THAT(heights_of(gcode_of("G99 G83 Z-4 R2 Q4")),
                ElementsAre(20, 2, -2, 2, -1.746, -4, 2));
    EXPECT_THAT(heights_of(gcode_of("G99 G73 Z-4 R2 Q4")), ElementsAre(20, 2, -2, -1.746, -4, 2));
    EXPECT_THAT(heights_of(gcode_of("G99 G73 Z-4 R2 I3 J1 K2")),
                ElementsAre(20, 2, -1, -0.746, -3, -2.746, -4, 2));
    EXPECT_EQ(gcode_of("G84 Z-4 R2").feed_length(), 12);
}

TEST(Cycles, RepeatByIncrementsAndThenGiveWayToTheOldMotion) {
    const ParsedProgram read = gcode_of("G91 G99 G81 X10 Z-6 R-18 L2\nG80\nY1");
    EXPECT_THAT(read.feed_ends(),
                ElementsAre(is_at(0, 0, 20), is_at(10, 0, -4), is_at(20, 0, -4), is_at(20, 1, 2)));
}

TEST(Cycles, DrillAlongTheNormalOfThePlane) {
    EXPECT_THAT(gcode_of("Y9\nG18 G81 X1 Z2 Y-3 R1").feed_ends().back(), is_at(1, -3, 2));
}

TEST(Compensation, GoesRoundAnOutsideCorner) {
    const ParsedProgram read = gcode_of("Y-10\nG41 D1 Y0\nY20\nX30\nG40 X40");
    EXPECT_THAT(read.feed_ends(),
                ElementsAre(is_at(0, 0, 20), is_at(0, -10, 20), is_at(-3, 0, 20), is_at(-3, 20, 20),
                            is_at(0, 23, 20), is_at(30, 23, 20), is_at(40, 20, 20)));
    EXPECT_NEAR(read.path.length_of(4), 1.5 * pi, 1e-9);
}

TEST(Compensation, StopsShortInAnInsideCornerAcrossAPlunge) {
    const std::vector<Vec3> ends = gcode_of("G42 Y5\nY20\nZ10\nX30").feed_ends();
    EXPECT_THAT(std::vector(ends.begin() + 2, ends.end()),
                ElementsAre(is_at(3, 17, 20), is_at(3, 17, 10), is_at(30, 17, 10)));
}

TEST(Compensation, MeetsArcs) {
    EXPECT_THAT(gcode_of("G41 X10\nX20\nG3 X10 Y10 I-10").feed_ends()[2],
                is_at(10 + std::sqrt(40), 3, 20));
    EXPECT_THAT(gcode_of("G41 X10\nG3 X30 Y20 J20\nG3 X10 Y0 J-20").feed_ends()[2],
                is_at(20 + std::sqrt(44.5), 10 + std::sqrt(44.5), 20));
    EXPECT_NEAR(gcode_of("G41 X10\nG2 J-5").path.length_of(2), 16 * pi, 1e-9);
}

TEST(Compensation, TakesItsRadiusFromTheProgramOrIsWearOnly) {
    EXPECT_THAT(gcode_of("G41.1 D2 X10").end(), is_at(10, 1, 20));
    EXPECT_THAT(gcode_of("G10 L12 P21 R4\nG42 D21 X10").end(), is_at(10, -4, 20));
    EXPECT_THAT(gcode_of("G41 D1 X10", "compensation = 'wear'").end(), is_at(10, 0, 20));
}

TEST(Compensation, RefusesAContourThatTheToolDoesNotFit) {
    EXPECT_THAT(refusal_of([] { gcode_of("G41 X10\nG3 Y4 J2"); }), StartsWith("part.nc:3: error"));
    EXPECT_THAT(refusal_of([] { gcode_of("G41 X10\nX20\nY4\nX10"); }),
                StartsWith("part.nc:4: error"));
    EXPECT_THAT(refusal_of([] { gcode_of("G41 X10 A30\nG43.4"); }), HasSubstr("G40 first"));
    EXPECT_THAT(refusal_of("G41 G1 X1"), HasSubstr("the diameter of tool 1 is needed"));
}

TEST(GoingHome, CutsNothingUnlessMachineZeroIsKnown) {
    const std::string holes = "G0 X5 Y0 Z2\nG1 Z-1 F9\nG0 Z2\nG53 Z-3\nG53 X0\nG0 X20\nG1 Z-1\n";
    EXPECT_NEAR(MilledPart(holes, "flat:4").removed(), 8 * pi, 0.02);
    const ParsedProgram known = gcode_of("G53 G0 Z-3\nG91 G28 X0", "machine.zero = [-200, 0, 300]");
    EXPECT_THAT(known.end(), is_at(-200, 0, 297));
    EXPECT_EQ(totals_of(known.path, 1).rapid_length, 277 + 200);
}

}  // namespace
}  // namespace millfield::test
