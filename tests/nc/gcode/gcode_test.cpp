// Plain G-code.

#include <fmt/core.h>

#include <numbers>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string from_zero(const std::string& text) {
    return "G21 G0 X0 Y0 Z0 F100\n" + text;
}

TEST(Gcode, UnitsAndDistanceModes) {
    const ParsedProgram read(from_zero("G20 G1 X2 F20\nG21 G91 Y10\nY5\nG90 Z-1"));
    EXPECT_THAT(read.end(), is_at(50.8, 15, -1));
    EXPECT_DOUBLE_EQ(read.path.setting_of(4).feed_mm_min, 508);
    Job inch;
    inch.units = Units::inch;
    EXPECT_THAT(ParsedProgram("G0 X1 Y0 Z0", inch).end(), is_at(25.4, 0, 0));
}

TEST(Gcode, Arcs) {
    const std::vector<std::pair<std::string, double>> cases = {
        {"G2 X10 I5", 5 * pi},
        {"G3 X6 Y6 R6", 3 * pi},
        {"G3 X6 Y6 R-6", 9 * pi},
        {"G2 I5", 10 * pi},
        {"G2 X10 R4.999", 5 * pi},
        {"G1 X1\nG90.1 G2 X9 I5 J0", 1 + 4 * pi},
        {"G2 Z-6 I4 P3", std::hypot(24 * pi, 6)},
        {"G2 X10 I5 K0", 5 * pi},
    };
    for (const auto& [text, length] : cases)
        EXPECT_NEAR(ParsedProgram(from_zero(text)).feed_length(), length, 1e-9) << text;
}

TEST(Gcode, ArcsTurnTheRightWayInEachPlane) {
    const auto middle_of = [](const std::string& text) {
        const ParsedProgram read(from_zero(text));
        return ArcPath(Vec3::Zero(), read.end(), read.path.arcs[0]).at(0.5);
    };
    EXPECT_THAT(middle_of("G17 G2 X2 I1"), is_at(1, 1, 0));
    EXPECT_THAT(middle_of("G18 G2 X2 I1"), is_at(1, 0, -1));
    EXPECT_THAT(middle_of("G19 G2 Y2 J1"), is_at(0, 1, 1));
}

TEST(Gcode, AnArcWithARoundedEndStaysContinuous) {
    const ParsedProgram read(from_zero("G2 X10.004 I5"));
    const ArcPath arc(Vec3::Zero(), read.end(), read.path.arcs[0]);
    EXPECT_THAT(arc.at(0), is_at(0, 0, 0));
    EXPECT_THAT(arc.at(1), is_at(10.004, 0, 0));
}

TEST(Gcode, TheMovesThatFirstPlaceTheToolHaveNoLength) {
    const ParsedProgram read("G0 Z5\nX1 Y1\nG1 Z0 F100");
    EXPECT_TRUE(read.path.moves[1].start_unknown);
    EXPECT_EQ(totals_of(read.path, 1000).rapid_length, 0);
    EXPECT_EQ(read.feed_length(), 5);
}

TEST(Gcode, AnAxisThatIsNeverGivenIsZero) {
    const ParsedProgram read("G0 X0 Z5\nG1 X10 F100");
    EXPECT_EQ(read.feed_length(), 10);
    EXPECT_THAT(read.warnings, HasSubstr("Y is never given"));
}

TEST(Gcode, ToolsArePreselected) {
    const ParsedProgram read(from_zero("T3\nX1\nM6\nT4\nX2\nM6\nX3\nT0 M6\nX4"));
    std::vector<int> tools(read.path.moves.size());
    for (std::size_t move = 0; move < tools.size(); ++move)
        tools[move] = read.path.setting_of(move).tool;
    EXPECT_THAT(tools, testing::ElementsAre(1, 3, 3, 4, 0));
}

TEST(Gcode, CycleTimeCountsFeedsRapidsAndDwells) {
    const ParsedProgram read(from_zero("G1 X100\nG4 P1.5\nG4 P500\nG4 X2.\nG0 X600"));
    EXPECT_DOUBLE_EQ(totals_of(read.path, 1000).cycle_time_s, 60 + 4 + 30);
}

TEST(Gcode, StopsAtTheEndOrWhereAsked) {
    EXPECT_THAT(ParsedProgram(from_zero("X1\nM30\nX2")).end(), is_at(1, 0, 0));
    Job job;
    job.until = 3;
    EXPECT_THAT(ParsedProgram(from_zero("X1\nX2\nX3"), job).end(), is_at(2, 0, 0));
}

TEST(Gcode, RepeatedWarningsAreMerged) {
    EXPECT_THAT(ParsedProgram(from_zero("M88\nM88\nM88")).warnings,
                AllOf(StartsWith("part.nc:2: warning: M88"), HasSubstr("3 times")));
}

TEST(Gcode, BadLinesAreRefusedWithTheirNumber) {
    for (const std::string& text :
         std::vector<std::string>{"G2 X10 I3", "G2 X10 R2", "G2 X10", "G1 X1,5", "G987", "G1 X1 X2",
                                  "G1 X F1", "G1 X1.2.3", "G1 X" + std::string(400, '9'),
                                  "G1 X200000", "G1 X1 E5", "G1 X1 R5", "T1.5", "F-1", "?"}) {
        EXPECT_THAT(refusal_of(from_zero(text)), StartsWith("part.nc:2: error: ")) << text;
    }
}

TEST(Gcode, ALongProgramKeepsEveryMoveAndLineNumber) {
    constexpr int count = 200'000;
    std::string text = "G1 F100 Y0 Z0\n";
    for (int i = 1; i <= count; ++i)
        text += fmt::format("X{:.3f}{}\n", i / 1000.0, i % 97 == 0 ? " (note)" : "");
    const ParsedProgram read(text);
    ASSERT_EQ(read.path.moves.size(), count + 1U);
    for (int i = 1; i <= count; ++i) {
        ASSERT_EQ(read.path.moves[i].end.x(), i / 1000.0);
        ASSERT_EQ(read.path.moves[i].line, i + 1U);
    }
}

}  // namespace
}  // namespace millfield::test
