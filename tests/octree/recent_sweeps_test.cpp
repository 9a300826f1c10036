// The index of recent sweeps, against a test of every sweep.

#include "octree/recent_sweeps.hpp"

#include <gtest/gtest.h>

#include "tests/support/random_job.hpp"

namespace millfield::test {
namespace {

TEST(RecentSweeps, FindsTheSweepsWhoseBoundsMeetABoxInOrder) {
    Rng rng(1);
    const Workpiece blank = finishing_job(rng, 30).blank();
    const SweepTable& table = blank.sweeps();
    constexpr SweepId first = 37;
    ASSERT_GT(table.all().last, 600U);
    RecentSweeps recent(table, first);
    std::size_t total = 0;
    for (int trial = 0; trial < 50; ++trial) {
        const SweepId end = first + rng.below(static_cast<int>(table.all().last - first));
        const Box box = grown(Box(rng.within(blank.bounds())), rng.between(0, 3));
        std::vector<SweepId> wanted = table.sweeps_in({first, end});
        std::erase_if(wanted, [&](SweepId id) { return !table[id].bounds().intersects(box); });
        std::vector<SweepId> found;
        recent.add_near(box, end, found);
        EXPECT_EQ(found, wanted) << trial;
        total += found.size();
    }
    EXPECT_GT(total, 100U);
}

}  // namespace
}  // namespace millfield::test
