// The random jobs must cover what the tests that use them take them to cover.

#include "tests/support/random_job.hpp"

#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "octree/tracer.hpp"

namespace millfield::test {
namespace {

constexpr std::size_t tool_count = 11;

std::uint32_t tool_of(const TestJob& job, std::size_t move) {
    return job.path.setting_of(move).cutter.value_or(0);
}

std::set<std::uint32_t> tools_that_cut(const TestJob& job) {
    std::set<std::uint32_t> tools;
    for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
        if (!job.path.moves[move].start_unknown) tools.insert(tool_of(job, move));
    }
    return tools;
}

TEST(RandomJobs, HaveToolsOfEveryShape) {
    Rng rng(0);
    const TestJob job = random_job(rng, 16);
    std::set<ToolShape> shapes;
    for (const Tool& tool : job.path.cutters) shapes.insert(tool.shape);
    EXPECT_EQ(job.path.cutters.size(), tool_count);
    EXPECT_EQ(shapes.size(), static_cast<std::size_t>(ToolShape::profile) + 1);
}

TEST(RandomJobs, CutWithEveryToolFromSixteenMovesOn) {
    Rng rng(1);
    for (int moves = 16; moves <= 120; ++moves)
        EXPECT_EQ(tools_that_cut(random_job(rng, moves)).size(), tool_count) << moves << " moves";
}

TEST(RandomJobs, ShareTheToolsAmongThemWhenShorter) {
    std::set<std::uint32_t> tools;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Rng rng(seed);
        tools.merge(tools_that_cut(random_job(rng, 8)));
    }
    EXPECT_EQ(tools.size(), tool_count);
}

TEST(RandomJobs, MoveEveryToolWithEveryMotionOfItsAxis) {
    Rng rng(2);
    const TestJob job = random_job(rng, 600);
    const Workpiece blank = job.blank();
    const SweepTable& table = blank.sweeps();
    std::set<std::pair<std::uint32_t, AxisMotion>> pairs;
    for (const SweepId id : table.sweeps_in(table.all()))
        pairs.emplace(tool_of(job, table.move_of(id).value_or(0)), table.type_of(id).axis_motion);
    EXPECT_EQ(pairs.size(), tool_count * (static_cast<std::size_t>(AxisMotion::rotary) + 1));
}

TEST(RandomJobs, LeaveSurfaceOfEveryToolOnThePart) {
    std::set<std::uint32_t> tools;
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        Rng rng(seed);
        const TestJob job = random_job(rng, 16);
        const Workpiece part = job.milled();
        Tracer tracer(part);
        for (int i = 0; i < 500; ++i) {
            const Hit hit = tracer.first_hit(rng.ray_into(part.bounds())).value_or(Hit());
            if (hit.sweep)
                tools.insert(tool_of(job, part.sweeps().move_of(*hit.sweep).value_or(0)));
        }
    }
    EXPECT_EQ(tools.size(), tool_count);
}

}  // namespace
}  // namespace millfield::test
