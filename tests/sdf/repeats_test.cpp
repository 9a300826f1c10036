// Which sweeps count as repeats of earlier ones in a cell.

#include "sdf/repeats.hpp"

#include <set>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

/// The lines of the sweeps that are left in a cell between two heights.
std::vector<std::uint32_t> lines_kept(const MilledPart& milled, double low, double high) {
    const SweepTable& table = milled.part.sweeps();
    std::vector<SweepId> ids = table.sweeps_in(table.all());
    drop_repeats(table, {Vec3(0, -5, low), Vec3(10, 5, high)}, ids);
    std::vector<std::uint32_t> lines;
    lines.reserve(ids.size());
    for (const SweepId id : ids) lines.push_back(table[id].line);
    return lines;
}

TEST(Repeats, OfPecksOnlyTheFirstToPassACellIsKept) {
    const MilledPart pecks("G0 X5 Y0 Z1\nG1 Z-3 F500\nG0 Z1\nG1 Z-6\nG0 Z1\nG1 Z-9\nG0 Z1",
                           "flat:4");
    EXPECT_EQ(lines_kept(pecks, -2, 0), (std::vector<std::uint32_t>{2}));
    EXPECT_EQ(lines_kept(pecks, -5, -2), (std::vector<std::uint32_t>{2, 4}));
    EXPECT_EQ(lines_kept(pecks, -10, 0), (std::vector<std::uint32_t>{2, 4, 6}));
}

TEST(Repeats, AStepDownRepeatsTheWallAboveBothFloors) {
    const MilledPart steps("G0 X0 Y0 Z-3\nG1 X10 F500\nZ-6\nX0", "flat:4");
    EXPECT_EQ(lines_kept(steps, -2, 0), (std::vector<std::uint32_t>{2, 3}));
    EXPECT_EQ(lines_kept(steps, -4, 0), (std::vector<std::uint32_t>{2, 3, 4}));
}

TEST(Repeats, OneSweepHasARepeatWhereverThatIsInTheList) {
    const MilledPart steps("G0 X0 Y0 Z-3\nG1 X10 F500\nY3\nY0 Z-6\nX0", "flat:4");
    const SweepTable& table = steps.part.sweeps();
    const std::vector<SweepId> ids = table.sweeps_in(table.all());
    const Box wall(Vec3(0, -5, -2), Vec3(10, 5, 0));
    const Box floor(Vec3(0, -5, -4), Vec3(10, 5, 0));
    for (const SweepId id : ids) {
        EXPECT_TRUE(has_repeat(table, wall, ids, id)) << table[id].line;
        EXPECT_FALSE(has_repeat(table, floor, ids, id)) << table[id].line;
    }
}

/// The same once the passes that others hold are dropped. Those from line `new_line` on are new.
std::vector<std::uint32_t> lowest_lines(const MilledPart& milled, double high,
                                        std::uint32_t new_line = 0) {
    const SweepTable& table = milled.part.sweeps();
    std::vector<SweepId> ids = table.sweeps_in(table.all());
    const SweepId since =
        *std::ranges::find_if(ids, [&](SweepId id) { return table[id].line >= new_line; });
    drop_higher_passes(table, {Vec3(0, -5, -10), Vec3(10, 5, high)}, ids, since);
    std::set<std::uint32_t> lines;
    for (const SweepId id : ids) lines.insert(table[id].line);
    return {lines.begin(), lines.end()};
}

TEST(Repeats, TheLowestPassHoldsTheOthersAsFarAsItsFlutesGo) {
    const std::string pecks = "G0 X5 Y0 Z1\nG1 Z-3 F500\nG0 Z1\nG1 Z-6\nG0 Z1\nG1 Z-9\nG0 Z1";
    EXPECT_EQ(lowest_lines({pecks, "flat:4"}, 0), (std::vector<std::uint32_t>{6}));
    EXPECT_EQ(lowest_lines({pecks, "flat:4"}, 0, 6), (std::vector<std::uint32_t>{4, 6}));
    const MilledPart turns("G0 X5 Y0 Z0\nG3 Z-4 I2 P2 F500\nG3 Z-6 I2", "flat:4,flute_length=5");
    EXPECT_EQ(lowest_lines(turns, -1), (std::vector<std::uint32_t>{3}));
    EXPECT_EQ(lowest_lines(turns, 0), (std::vector<std::uint32_t>{2, 3}));
    EXPECT_EQ(lowest_lines({"G0 X0 Y0 Z-3\nG1 X10 F500\nG1 X0 Z-6", "dovetail:8:20"}, -5.5),
              (std::vector<std::uint32_t>{2, 3}));
}

}  // namespace
}  // namespace millfield::test
