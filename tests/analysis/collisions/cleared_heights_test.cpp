// Tests which heights follow as cleared from earlier passes along the same plan.

#include "analysis/collisions/cleared_heights.hpp"

#include "analysis/collisions/stock_height.hpp"
#include "analysis/collisions/tool_assembly.hpp"
#include "io/job/specs.hpp"
#include "octree/mill.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

constexpr double all_of_it = 40;

/// How far up a cylinder of the tool's radius, from `bottom` to `all_of_it`, stays in cleared space
/// during the last sweep. The flutes are 5 long, and the stock ends at Z0 of the program's frame.
double cleared_in(const std::string& program, double bottom,
                  const Frame& frame = Frame::Identity()) {
    Job job;
    add_tool(job, "flat:10,flute_length=5");
    job.programs = {{"part.nc", frame}};
    const Toolpath path = ParsedProgram("F500 G0 X0 Y0 Z5\n" + program, job).path;
    const Box stock = Box(Vec3(frame * Vec3(-50, -50, -30))).extend(frame * Vec3(50, 50, 0));
    const Workpiece blank = prepare(stock, path);
    const SweepTable& table = blank.sweeps();
    return ClearedHeights(table, stock, 0.003)
        .of(cylinder_between(bottom, all_of_it, 5), table.all().last - 1);
}

TEST(ClearedHeights, FollowFromStepsDownInAnyFrameAndHoweverTheyAreDivided) {
    const std::string steps = "G1 Z-4\nX7 Y7\nX20 Y20\nZ-8\nX13 Y13\nX0 Y0\nZ-12\nX20 Y20\n";
    for (const Frame& frame : {Frame(Frame::Identity()), rotation_about(Vec3::UnitY(), 180),
                               rotation_about(Vec3::UnitX(), 90)}) {
        EXPECT_EQ(cleared_in(steps, 4, frame), all_of_it);
        EXPECT_EQ(cleared_in(steps, 3.9, frame), 3.9);
    }
}

TEST(ClearedHeights, EndAtAGapBetweenPasses) {
    EXPECT_NEAR(cleared_in("G1 Z-4\nX20\nZ-10\nX0\nZ-12\nX20\n", 2), 7, 1e-9);
}

TEST(ClearedHeights, NeedTheWholePlanToWithinAGraze) {
    EXPECT_EQ(cleared_in("G1 Z-4\nX20\nY0.001 Z-8\nX0\n", 4), all_of_it);
    EXPECT_EQ(cleared_in("G1 Z-4\nX20\nY0.004 Z-8\nX0\n", 4), 4);
    EXPECT_EQ(cleared_in("G1 Z-4\nX20\nZ-8\nX-0.01\n", 4), 4);
    EXPECT_EQ(cleared_in("G1 Z-4\nG2 X2 R40\nG1 Z-8\nX0\n", 4), 4);
}

TEST(ClearedHeights, FollowFromAHelixAPeckAndARetract) {
    EXPECT_EQ(cleared_in("G1 Z0\nG3 Z-12 I4 P6\n", 2), all_of_it);
    EXPECT_EQ(cleared_in("G1 Z0\nG3 Z-12 I4 P6\n", 1.9), 1.9);
    EXPECT_EQ(cleared_in("G1 Z-12\nG0 Z5\nZ-11\n", 0), all_of_it);
    EXPECT_EQ(cleared_in("G1 Z-12\nG0 Z5\nZ-12.01\n", 0), 0);
    EXPECT_EQ(cleared_in("G1 Z-12\nZ-20\n", 5), all_of_it);
    EXPECT_EQ(cleared_in("G1 Z-12\nX9\nG0 Z5\n", 0), 0);
}

TEST(ClearedHeights, TheStocksHeightIsBoundedCloselyInAnyMotion) {
    Rng rng(3);
    const Workpiece blank = random_job(rng, 60).blank();
    const SweepTable& table = blank.sweeps();
    const Cylinder bar{Vec3(0, 10, -5), 20, 40, 0};
    for (const SweepId id : table.sweeps_in(table.all())) {
        double highest = -INFINITY;
        for (int i = 0; i <= 20; ++i) {
            const Pose pose = table[id].pose_at(i / 20.0);
            const Vec3 rim = bar.base + 10 * in_plane(pose.axis, Vec3::UnitX()).normalized();
            highest = std::max(highest,
                               pose.axis.dot(rim - pose.tip) + std::max(40 * pose.axis.x(), 0.0));
        }
        const double bound = stock_height_in(table[id], bar, bounds_of(bar));
        EXPECT_GT(bound, highest - 1e-4) << id;
        EXPECT_LT(bound, highest + 0.1 + table[id].type.chord_error) << id;
    }
}

}  // namespace
}  // namespace millfield::test
