// The bounds that culling relies on, and its results, checked at sample points of random cells.

#include "sdf/cull.hpp"

#include "octree/cull_list.hpp"
#include "sdf/field.hpp"
#include "sdf/sweep_runs.hpp"
#include "sdf/tolerance.hpp"
#include "tests/support/every_target.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {
namespace {

ON_EVERY_TARGET(Cull);

Box random_cell(Rng& rng, const Box& bounds) {
    const Vec3 low = rng.within(bounds);
    return {low, low + Vec3::Constant(std::exp2(rng.between(-8, 3)))};
}

/// Most points are the cell's corners, where bounds are likeliest to fail, or its centre, where
/// they are tightest.
Vec3 random_point(Rng& rng, const Box& cell) {
    const int kind = rng.below(16);
    if (kind < 8) return cell.corner(static_cast<Box::CornerType>(kind));
    return kind == 8 ? cell.center() : rng.within(cell);
}

double min_field_of(const SweepTable& table, std::span<const SweepId> ids, const Vec3& point) {
    double lowest = INFINITY;
    for (const SweepId id : ids)
        lowest = std::min(lowest, field_at(table[id], point, {-INFINITY, lowest}).value);
    return lowest;
}

/// Calls `check(id, value)` with the value at `point` of each sweep's lower plane.
template <class Check>
void for_each_plane(const SweepTable& table, std::span<const SweepId> ids, const Box& cell,
                    const Vec3& point, const Check& check) {
    Bundle bundle;
    std::vector<LowerPlanes> planes;
    bundle.gather(table, ids, cell);
    find_lower_planes(bundle, cell, planes);
    const Vec3 offset = (point - cell.center()).cwiseQuotient(cell.sizes() / 2);
    for (std::size_t i = 0; i < bundle.packets().size(); ++i) {
        const auto& [centre, rise] = planes[i];
        for (std::size_t lane = 0; lane < bundle.packets()[i].count; ++lane) {
            check(bundle.packets()[i].ids[lane],
                  centre[lane] + offset.dot(Vec3(rise[0][lane], rise[1][lane], rise[2][lane])));
        }
    }
}

TEST_P(Cull, LowerPlanesAreBelowTheirFields) {
    Rng rng(1);
    const Workpiece blank = random_job(rng, 100).blank();
    const SweepTable& table = blank.sweeps();
    for (int trial = 0; trial < 60; ++trial) {
        const Box cell = random_cell(rng, blank.bounds());
        const Vec3 point = random_point(rng, cell);
        for_each_plane(table, table.sweeps_in(table.all()), cell, point,
                       [&](SweepId id, double plane) {
                           ASSERT_LE(plane, field_at(table[id], point).value) << "sweep " << id;
                       });
    }
}

TEST_P(Cull, PlanesOfRunsAreBelowTheFieldsOfTheirMembers) {
    Rng rng(2);
    const Workpiece blank = finishing_job(rng, 120, 0.1).blank();
    const std::unique_ptr<const SweepRuns> runs =
        SweepRuns::of(blank.sweeps(), blank.sweeps().all(), 30);
    ASSERT_NE(runs, nullptr);
    ASSERT_EQ(runs->finer(), nullptr);
    const std::vector<SweepId> ids = runs->table().sweeps_in(runs->table().all());
    EXPECT_EQ(runs->members_of(ids), blank.sweeps().sweeps_in(blank.sweeps().all()));
    for (int trial = 0; trial < 4; ++trial) {
        const Box cell = random_cell(rng, blank.bounds());
        const Vec3 point = random_point(rng, cell);
        for_each_plane(runs->table(), ids, cell, point, [&](SweepId id, double plane) {
            ASSERT_LE(plane, min_field_of(blank.sweeps(), runs->members_of({&id, 1}), point));
        });
    }
}

/// Expects the culled list of random cells to remove the same points as the whole list. Returns how
/// many sweeps were kept in all.
std::size_t expect_culling_keeps_the_surface(Rng& rng, const Workpiece& blank, int trials) {
    const SweepTable& table = blank.sweeps();
    const std::vector<SweepId> ids = table.sweeps_in(table.all());
    std::size_t kept = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const Box cell =
            random_cell(rng, {blank.bounds().min(), blank.bounds().max() - Vec3(0, 0, 1)});
        const CulledList culled = cull_list(table, ids, {cell})[0];
        kept += culled.sweeps.size();
        for (int i = 0; i < 4; ++i) {
            const Vec3 point = random_point(rng, cell);
            const bool removed = culled.emptied || min_field_of(table, culled.sweeps, point) < skin;
            EXPECT_EQ(removed, min_field_of(table, ids, point) < skin) << "trial " << trial;
        }
    }
    return kept;
}

TEST_P(Cull, KeepsTheSurfaceOfRandomJobs) {
    Rng rng(3);
    EXPECT_GT(expect_culling_keeps_the_surface(rng, random_job(rng, 40).blank(), 300), 300U);
}

TEST_P(Cull, KeepsTheSurfaceOfFinishingPasses) {
    Rng rng(4);
    for (int job = 0; job < 4; ++job) {
        EXPECT_GT(
            expect_culling_keeps_the_surface(rng, finishing_job(rng, 30, 0.1 * job).blank(), 100),
            100U);
    }
}

}  // namespace
}  // namespace millfield::test
