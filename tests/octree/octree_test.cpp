// The octree against a plain list of sweeps and against brute force, and its independence of
// batches and threads.

#include <gtest/gtest.h>

#include "core/support/parallel.hpp"
#include "octree/tracer.hpp"
#include "octree/volume.hpp"
#include "sdf/tolerance.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/every_target.hpp"

namespace millfield::test {
namespace {

ON_EVERY_TARGET(Octree);

/// Casts rays against all the sweeps of a part at once, with no tree and nothing culled.
class PlainList {
public:
    explicit PlainList(const Workpiece& part) : stock_(part.stock()) {
        bundle_.gather(part.sweeps(), part.sweeps().sweeps_in(part.sweeps().all()), part.bounds());
    }

    std::optional<Hit> first_hit(const Ray& ray) {
        std::vector<StockInterval> intervals;
        find_stock_intervals(stock_, ray, intervals);
        if (intervals.empty()) return std::nullopt;
        const StockInterval* interval = intervals.data();
        const MarchEnd end = marcher_.march(bundle_, ray, {interval->from, interval->to - skin});
        if (!end.in_material) return std::nullopt;
        const bool cut = end.distance > interval->from;
        return Hit{end.distance, ray.at(end.distance), Vec3::Zero(),
                   cut ? std::optional(end.sweep) : std::nullopt};
    }

private:
    Stock stock_;
    Bundle bundle_;
    RayMarcher marcher_;
};

template <class Reference>
void expect_same_hits(const Workpiece& part, Reference reference, Rng& rng, int rays) {
    Tracer tracer(part);
    const auto line_of = [&](const Hit& hit) {
        return hit.sweep ? part.sweeps()[*hit.sweep].line : 0;
    };
    for (int i = 0; i < rays; ++i) {
        const Ray ray = rng.ray_into(part.bounds());
        const std::optional<Hit> found = tracer.first_hit(ray);
        const std::optional<Hit> wanted = reference.first_hit(ray);
        ASSERT_EQ(found.has_value(), wanted.has_value()) << "ray " << i;
        if (!found || !wanted) continue;
        EXPECT_NEAR((found->point - wanted->point).dot(found->normal), 0, 2e-8) << "ray " << i;
        EXPECT_EQ(line_of(*found), line_of(*wanted)) << "ray " << i;
    }
}

TEST_P(Octree, AgreesWithAPlainListOnRandomJobs) {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Rng rng(seed);
        const Workpiece part = random_job(rng, 60).milled();
        expect_same_hits(part, PlainList(part), rng, 60);
    }
}

TEST_P(Octree, AgreesWithAPlainListOnFinishingPasses) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Rng rng(seed);
        const Workpiece part = finishing_job(rng, 100, seed % 2 == 0 ? 0 : 0.3).milled();
        expect_same_hits(part, PlainList(part), rng, seed % 2 == 0 ? 25 : 4);
    }
}

TEST_P(Octree, AgreesWithAPlainListOnFinishingPassesOfEveryTool) {
    Rng rng(14);
    TestJob job = finishing_job(rng, 16);
    for (std::uint32_t tool = 0; tool < job.path.cutters.size(); ++tool) {
        SCOPED_TRACE(tool);
        job.path.settings.at(0).cutter = tool;
        const Workpiece part = job.milled();
        expect_same_hits(part, PlainList(part), rng, 20);
    }
}

TEST_P(Octree, HitsLieBetweenAirAndMaterial) {
    Rng rng(7);
    const TestJob job = random_job(rng, 48);
    const Workpiece part = job.milled();
    Tracer tracer(part);
    for (int i = 0; i < 150; ++i) {
        const std::optional<Hit> hit = tracer.first_hit(rng.ray_into(part.bounds()));
        if (!hit || !hit->sweep) continue;
        const std::size_t move = part.sweeps()[*hit->sweep].line - 1;
        EXPECT_LT(clearance(job, move, hit->point + 1e-6 * hit->normal), 0) << "ray " << i;
        EXPECT_GT(clearance(job, hit->point - 1e-6 * hit->normal), 0) << "ray " << i;
    }
}

TEST_P(Octree, KnowsWhichPointsAreMaterial) {
    Rng rng(8);
    const TestJob job = random_job(rng, 48);
    const Workpiece part = job.milled();
    Tracer tracer(part);
    for (int i = 0; i < 300; ++i) {
        const Vec3 point = rng.within(part.bounds());
        EXPECT_EQ(tracer.is_material(point),
                  contains(job.stock, point) && clearance(job, point) > 0);
    }
}

TEST(LeafList, UnpacksDifferencesOfEverySize) {
    const std::vector<SweepId> first = {7, 8, 6, 32773, 6, 32774, 6, 49'999'999, 49'967'231, 1};
    std::vector<LeafList::Word> words;
    LeafList::pack(first, words);
    const std::size_t start = words.size();
    LeafList::pack(std::vector<SweepId>{32768, 32769}, words);
    EXPECT_EQ(LeafList(std::span(words).first(start)).ids(), first);
    EXPECT_EQ(LeafList(std::span(words).subspan(start)).ids(),
              (std::vector<SweepId>{32768, 32769}));
    EXPECT_EQ(words.size() - start, 4);
}

TEST(Batches, OneMoveAtATimeMakesTheSamePart) {
    Rng rng(9);
    const TestJob job = random_job(rng, 120);
    Progress progress;
    Workpiece part = job.blank();
    for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
        part = part.cut(part.sweeps().of_moves(move, move + 1), progress);
    }
    const Workpiece at_once = job.milled();
    expect_same_hits(part, Tracer(at_once), rng, 2000);
}

TEST(Batches, LongBatchesInAnyOrderMakeTheSamePart) {
    Rng rng(10);
    const TestJob job = finishing_job(rng, 150, 0.3);
    const Workpiece blank = job.blank();
    Progress progress;
    const Workpiece part =
        blank.cut(blank.sweeps().of_moves(10'000, job.path.moves.size()), progress)
            .cut(blank.sweeps().of_moves(0, 10'000), progress);
    const Workpiece at_once = job.milled();
    expect_same_hits(part, Tracer(at_once), rng, 1000);
}

TEST(Batches, LeaveTheEarlierWorkpieceAsItWas) {
    Rng rng(11);
    const Workpiece blank = random_job(rng, 40).blank();
    Progress progress;
    const Workpiece early = blank.cut(blank.sweeps().of_moves(0, 20), progress);
    const double before = removed_volume(early, progress, 0.01).mm3;
    const Workpiece late = early.cut(blank.sweeps().of_moves(20, 39), progress);
    EXPECT_GT(removed_volume(late, progress, 0.01).mm3, before);
    EXPECT_EQ(removed_volume(early, progress, 0.01).mm3, before);
}

TEST(Batches, StopWhenCancelled) {
    Rng rng(12);
    const Workpiece blank = finishing_job(rng, 100).blank();
    Progress progress;
    progress.cancel();
    EXPECT_THROW(std::ignore = blank.cut(blank.sweeps().all(), progress), Cancelled);
}

TEST(Threads, DoNotChangeTheTreeOrTheVolume) {
    Rng rng(13);
    const TestJob job = finishing_job(rng, 150);
    const auto results_with = [&](int threads) {
        std::tuple<std::size_t, std::size_t, double> results;
        with_threads(threads, [&] {
            Progress progress;
            const Workpiece part = job.milled();
            results = {part.size().leaves, part.size().listed_sweeps,
                       removed_volume(part, progress).mm3};
        });
        return results;
    };
    EXPECT_EQ(results_with(1), results_with(4));
}

}  // namespace
}  // namespace millfield::test
