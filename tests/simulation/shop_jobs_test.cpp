// Runs each kind of everyday job at a small size, and holds the answers against each other.

#include "tests/support/shop_jobs.hpp"

#include "mesh/tessellate.hpp"
#include "simulation/simulation.hpp"
#include "tests/support/folder.hpp"
#include "tests/support/mesh_checks.hpp"

namespace millfield::test {
namespace {

class EverydayJob : public InFolder, public testing::WithParamInterface<std::size_t> {};

TEST_P(EverydayJob, HasNoFindingsAndItsMovesAddUpToItsVolume) {
    Warnings warnings;
    Progress progress;
    const std::filesystem::path file = shop_jobs()[GetParam()].write(".", 0.005);
    const PreparedJob job = prepare_job(load_job({file}, warnings), warnings, progress);
    const Workpiece part = cut_part(job, progress);
    const VerifySetup setup = load_verify_setup(job.description, progress);
    EXPECT_EQ(verify(job, part, setup, progress).findings().size(), 0);

    double sum_mm3 = 0;
    const auto add = [&](const EngagementRecords& records) {
        for (const MoveRecord& move : records.moves) sum_mm3 += move.removed_mm3;
    };
    engage(job, {.step = 4, .moves = true}, add, warnings, progress);
    const double removed_mm3 = removed_volume(part, progress, 1e-3).mm3;
    EXPECT_NEAR(sum_mm3, removed_mm3, 5e-3 * removed_mm3);
}

TEST_P(EverydayJob, HasAClosedMeshWithinTheTolerance) {
    constexpr double tolerance = 0.02;
    Warnings warnings;
    Progress progress;
    const std::filesystem::path file = shop_jobs()[GetParam()].write(".", 0.005);
    const Workpiece part =
        cut_part(prepare_job(load_job({file}, warnings), warnings, progress), progress);
    const TriangleMesh mesh = tessellate(part, tolerance, progress);
    Rng rng(GetParam());
    EXPECT_EQ(manifold_error_of(mesh), "");
    EXPECT_EQ(surface_points_off_mesh(part, mesh, tolerance, rng, 10'000).size(), 0);
    EXPECT_EQ(mesh_points_off_surface(part, mesh, tolerance, rng, 5000).size(), 0);
}

INSTANTIATE_TEST_SUITE_P(Shop, EverydayJob, testing::Range(std::size_t{0}, shop_jobs().size()),
                         [](const auto& index) { return shop_jobs()[index.param].name; });

}  // namespace
}  // namespace millfield::test
