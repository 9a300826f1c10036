// Tests that seeking through checkpoints gives the same part as cutting from the stock.

#include "simulation/checkpoints.hpp"

#include <gtest/gtest.h>

#include "octree/tracer.hpp"
#include "tests/support/random_job.hpp"

namespace millfield {
namespace {

TEST(Checkpoints, AnyOrderOfSeeksGivesThePartOfOneBatch) {
    test::Rng rng(1);
    const test::TestJob job = test::finishing_job(rng, 60);
    const Workpiece blank = job.blank();
    Checkpoints checkpoints(blank, job.path.moves.size());
    Progress progress;
    std::size_t moves = 0;
    for (int seek = 0; seek < 12; ++seek) {
        moves = seek % 3 == 2 ? moves / 2 * 2 - moves / 100
                              : rng.below(static_cast<int>(job.path.moves.size()));
        const Workpiece found = checkpoints.after(moves, progress);
        const Workpiece expected = blank.cut(blank.sweeps().of_moves(0, moves), progress);
        for (int i = 0; i < 30; ++i) {
            const Ray ray = rng.ray_into(blank.bounds());
            EXPECT_NEAR(Tracer(found).first_hit(ray).value_or(Hit{}).distance,
                        Tracer(expected).first_hit(ray).value_or(Hit{}).distance, 1e-6);
        }
    }
}

}  // namespace
}  // namespace millfield
