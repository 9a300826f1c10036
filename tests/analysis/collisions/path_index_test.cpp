// Tests the search for earlier sweeps over a point.

#include "analysis/collisions/path_index.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/job/specs.hpp"
#include "octree/mill.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {
namespace {

/// A blank whose program goes along one square again and again, deeper each time.
Workpiece square_passes(int passes, const Frame& frame) {
    Job job;
    add_tool(job, "flat:4");
    job.programs = {{"part.nc", frame}};
    std::string program = "F500 G0 X0 Y0 Z1\n";
    for (int pass = 1; pass <= passes; ++pass)
        program += fmt::format("G1 Z-{}\nX10\nY10\nX0\nY0\n", pass);
    const Box stock = grown(Box(Vec3(frame.translation())), 100);
    return prepare(stock, ParsedProgram(program, job).path);
}

/// The sweeps that a search from the table's end visits, if each gets the same answer.
std::vector<SweepId> found_over(const Vec3& point, const SweepTable& table, VisitResult answer) {
    const SweepId end = table.all().last;
    const PlanFrame frame(table[end - 1].end_axis());
    std::vector<SweepId> found;
    PathIndex(table).search_back(frame, frame.plan_of(point), 1e-6, end, [&](SweepId id) {
        found.push_back(id);
        return answer;
    });
    return found;
}

TEST(PathIndex, FindsEveryPassOverAPointLatestFirstEvenFarFromTheOrigin) {
    Rng rng(1);
    for (int trial = 0; trial < 20; ++trial) {
        Frame frame = rotation_about(rng.direction(), trial % 2 == 0 ? 0 : rng.between(0, 180));
        frame.translation() = 90'000 * rng.direction();
        const Workpiece blank = square_passes(30, frame);
        const SweepTable& table = blank.sweeps();
        const double x = rng.between(1, 9);
        const std::vector<SweepId> found =
            found_over(frame * Vec3(x, 0, 0), table, VisitResult::match);
        EXPECT_TRUE(std::ranges::is_sorted(found, std::greater{}));
        const auto is_first_side = [&](SweepId id) {
            const Vec3 middle = frame.inverse() * Vec3((table[id].start + table[id].end) / 2);
            return (middle.head<2>() - Eigen::Vector2d(5, 0)).norm() < 1e-6;
        };
        EXPECT_EQ(std::ranges::count_if(found, is_first_side), 30);
    }
}

TEST(PathIndex, StopsWhenDoneAndGivesUpSoonerWithoutAMatch) {
    const Workpiece blank = square_passes(90, Frame::Identity());
    const auto count_for = [&](VisitResult answer) {
        return found_over(Vec3(5, 0, 0), blank.sweeps(), answer).size();
    };
    EXPECT_EQ(count_for(VisitResult::done), 1U);
    EXPECT_EQ(count_for(VisitResult::match), 90U);
    EXPECT_GT(count_for(VisitResult::no_match), 10U);
    EXPECT_LT(count_for(VisitResult::no_match), 45U);
}

}  // namespace
}  // namespace millfield::test
