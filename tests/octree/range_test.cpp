// Accuracy over the whole stated range: parts 100 m from the origin, and moves 200 m long.

#include <fmt/core.h>

#include <cmath>
#include <memory>
#include <numbers>
#include <string>
#include <vector>

#include "octree/volume.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

/// The surface lies one skin, 0.02 nm, inside the true one, and rounding must add little to that.
constexpr double range_accuracy = nanometre / 10;

/// Places just inside the limit: both ends of each axis, and two opposite corners.
std::vector<Vec3> far_places() {
    constexpr double distance = coordinate_limit - 100;
    std::vector<Vec3> places;
    for (const Vec3& direction : {Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1), Vec3(1, -1, 1)}) {
        places.emplace_back(distance * direction);
        places.emplace_back(-distance * direction);
    }
    return places;
}

std::string words_at(const Vec3& point) {
    return fmt::format("X{:.3f} Y{:.3f} Z{:.3f}", point.x(), point.y(), point.z());
}

std::string box_spec(const Vec3& low, const Vec3& high) {
    return fmt::format("{},{},{},{},{},{}", low.x(), low.y(), low.z(), high.x(), high.y(),
                       high.z());
}

/// One move from a block of 30 x 25 x 10 mm, all given relative to `place`.
MilledPart milled_at(const Vec3& place, const char* tool, const Vec3& from, const char* motion,
                     const Vec3& to) {
    return {fmt::format("G0 {}\n{} {} F500", words_at(place + from), motion, words_at(place + to)),
            tool, box_spec(place + Vec3(0, -10, -10), place + Vec3(30, 15, 0))};
}

double distance_to_material(const MilledPart& milled, const Vec3& origin, const Vec3& direction) {
    const std::optional<Hit> hit = milled.hit(origin, direction);
    return hit ? hit->distance : NAN;
}

double depth_below(const MilledPart& milled, const Vec3& point) {
    return distance_to_material(milled, point, -Vec3::UnitZ());
}

void expect_removed_mm3(const MilledPart& milled, double mm3) {
    Progress progress;
    const VolumeEstimate estimate =
        removed_volume(milled.part, progress, 10 * default_volume_error);
    EXPECT_TRUE(estimate.converged);
    EXPECT_NEAR(estimate.mm3, mm3, 4 * estimate.standard_error_mm3 + 1e-6 * mm3);
}

TEST(FarParts, HaveExactSlotsAndRamps) {
    for (const Vec3& place : far_places()) {
        SCOPED_TRACE(words_at(place));
        const MilledPart slot = milled_at(place, "ball:6", {-5, 0, -3}, "G1", {35, 0, -3});
        EXPECT_NEAR(depth_below(slot, place + Vec3(15, 1, 0)), std::sqrt(8), range_accuracy);
        expect_removed_mm3(slot, 135 * std::numbers::pi);
        const MilledPart vee = milled_at(place, "cone:12:90", {0, 0, 0}, "G1", {10, 0, -5});
        EXPECT_NEAR(depth_below(vee, place + Vec3(6, 2, 0)), 3 - std::sqrt(3), range_accuracy);
        const MilledPart ramp = milled_at(place, "flat:4", {0, 0, 0}, "G1", {20, 0, -5});
        EXPECT_NEAR(depth_below(ramp, place + Vec3(10, 1, 0)), (10 + std::sqrt(3)) / 4,
                    range_accuracy);
    }
}

TEST(FarParts, HaveExactArcsAndHelices) {
    for (const Vec3& place : far_places()) {
        SCOPED_TRACE(words_at(place));
        const MilledPart ring = milled_at(place, "flat:4", {20, 2, -2}, "G3 I-5", {20, 2, -2});
        for (int i = 0; i < 20; ++i) {
            const Vec3 outwards(std::cos(i), std::sin(i), 0);
            EXPECT_NEAR(
                distance_to_material(ring, place + Vec3(15, 2, -1) + 5 * outwards, outwards), 2,
                range_accuracy);
        }
        expect_removed_mm3(ring, 80 * std::numbers::pi);
        const MilledPart helix = milled_at(place, "flat:4", {18, 0, 0}, "G3 I-3 P3", {18, 0, -6});
        EXPECT_NEAR(depth_below(helix, place + Vec3(12, 0, 0)),
                    2 * (2.5 + std::asin(1.0 / 3) / std::numbers::pi), range_accuracy);
    }
}

TEST(FarParts, AreHitExactlyFromTheOppositeCorner) {
    const Vec3 place = far_places()[6];
    const MilledPart dimple = milled_at(place, "ball:6", {15, 0, 5}, "G1", {15, 0, -3});
    const Vec3 centre = place + Vec3(15, 0, 0);
    const Vec3 origin(-coordinate_limit, coordinate_limit, coordinate_limit);
    const Hit hit = dimple.hit(origin, centre - origin).value_or(Hit());
    EXPECT_NEAR(hit.distance, (centre - origin).norm() + 3, range_accuracy);
}

TestJob translated_job(TestJob job, const Vec3& offset) {
    if (auto* bar = std::get_if<Cylinder>(&job.stock)) bar->base += offset;
    if (auto* box = std::get_if<Box>(&job.stock)) box->translate(offset);
    for (Move& move : job.path.moves) move.end += offset;
    for (Arc& arc : job.path.arcs) arc.centre += offset;
    for (RotaryMove& rotary : job.path.rotary_moves) {
        auto linkage = std::make_shared<Linkage>(*rotary.linkage);
        linkage->part_from_work.pretranslate(offset);
        rotary.linkage = linkage;
    }
    return job;
}

/// Expects each ray into `region` that meets a cut surface to do so between air and material, as
/// brute force finds them. Returns how many did.
int expect_hits_on_true_surface(const TestJob& job, const Box& region, int rays, Rng& rng) {
    const Workpiece part = job.milled();
    Tracer tracer(part);
    int hits = 0;
    for (int i = 0; i < rays; ++i) {
        const Hit hit = tracer.first_hit(rng.ray_into(region)).value_or(Hit());
        if (!hit.sweep) continue;
        const std::size_t move = part.sweeps().move_of(*hit.sweep).value_or(0);
        const Vec3 step = range_accuracy * hit.normal;
        EXPECT_LT(clearance(job, move, hit.point + step), 0) << "ray " << i;
        EXPECT_GT(clearance(job, hit.point - step), 0) << "ray " << i;
        ++hits;
    }
    return hits;
}

TEST(FarParts, AgreeWithBruteForceOnRandomJobs) {
    Rng rng(1);
    for (const Vec3& place : far_places()) {
        SCOPED_TRACE(words_at(place));
        const TestJob job = translated_job(random_job(rng, 16), place);
        EXPECT_GT(expect_hits_on_true_surface(job, bounds_of(job.stock), 100, rng), 3);
    }
}

/// Stock that fills the whole range in X and Y.
constexpr const char* vast_plate = "-100000,-100000,-500,100000,100000,0";

TEST(LongMoves, CutAnExactGrooveFromCornerToCorner) {
    const MilledPart groove("G0 X-100000 Y-100000 Z-1\nG1 X100000 Y100000 F500", "ball:2",
                            vast_plate);
    for (const double along : {-99'999.0, -31'415.5, 0.0, 77'777.25, 99'999.0}) {
        EXPECT_NEAR(depth_below(groove, {along + 0.5, along - 0.5, 0}), std::sqrt(0.5),
                    range_accuracy);
    }
}

TEST(LongMoves, CutAnExactRamp) {
    // A point of the floor is last cut by the trailing edge of the cutter.
    const MilledPart ramp("G0 X-100000 Y99990 Z0\nG1 X100000 Z-8 F500", "flat:4", vast_plate);
    for (const double x : {-99'990.0, -12'345.5, 50'000.25, 99'990.0}) {
        EXPECT_NEAR(depth_below(ramp, {x, 99'991, 0}), 8 * (x + 100'000 + std::sqrt(3)) / 200'000,
                    range_accuracy);
    }
}

TEST(LongMoves, CutAnExactCircle) {
    const MilledPart circle("G0 X99990 Y0 Z-2\nG3 I-99990 F500", "flat:4", vast_plate);
    for (int i = 0; i < 50; ++i) {
        const Vec3 outwards(std::cos(i), std::sin(i), 0);
        const Vec3 on_path = 99'990 * outwards - Vec3::UnitZ();
        EXPECT_NEAR(distance_to_material(circle, on_path, outwards), 2, range_accuracy);
        EXPECT_NEAR(distance_to_material(circle, on_path, -outwards), 2, range_accuracy);
    }
}

TEST(LongMoves, RemoveTheRightVolume) {
    const char* slot = "G0 X-100000 Y0 Z-200\nG1 X100000 F500";
    expect_removed_mm3({slot, "ball:400", vast_plate}, std::numbers::pi / 2 * 200 * 200 * 200'000);
    expect_removed_mm3({slot, "ball:6", "99950,-10,-210,99980,15,-197"}, 135 * std::numbers::pi);
}

/// One straight move between two poses.
TestJob job_of_one_move(const Box& stock, const Tool& tool, const Pose& from, const Pose& to) {
    TestJob job{stock, {}};
    job.path.programs = {"long"};
    job.path.cutters = {tool};
    job.path.settings = {{.cutter = 0}};
    job.path.moves.push_back({from.tip, 1, 0, 0, MoveKind::line, true, false});
    job.path.moves.push_back({to.tip, 2, 0, 0, MoveKind::line, false, false});
    job.path.axes.push_back(from.axis);
    job.path.axes.push_back(to.axis);
    return job;
}

TEST(LongMoves, AgreeWithBruteForceForEveryTool) {
    Rng rng(2);
    const Vec3 up = Vec3::UnitZ();
    for (const Tool& tool : random_job(rng, 1).path.cutters) {
        const Vec3 tilted = (up + 0.5 * rng.direction()).normalized();
        for (const auto& [first_axis, last_axis] :
             {std::pair{up, up}, {tilted, tilted}, {up, tilted}}) {
            const Vec3 from(-coordinate_limit, rng.between(-1, 1) * coordinate_limit,
                            rng.between(-0.2, 0.2) * coordinate_limit);
            // The block is somewhere along the move, with its top a little above the tip.
            const Vec3 tip = rng.between(-0.999, 0.999) * from;
            const Box block(tip - Vec3(10, 10, 8), tip + Vec3(10, 10, 1.5));
            const TestJob job =
                job_of_one_move(block, tool, {from, first_axis}, {-from, last_axis});
            EXPECT_GT(expect_hits_on_true_surface(job, grown(Box(tip), 2), 12, rng), 0);
        }
    }
}

TEST(CoordinateLimit, IsReachedButNotPassedByMoves) {
    for (const char* axis : {"X", "Y", "Z", "X-", "Y-", "Z-"}) {
        const std::string start = fmt::format("G0 X0 Y0 Z0\nG1 F500 {}", axis);
        EXPECT_EQ(refusal_of(start + "100000"), "accepted");
        EXPECT_THAT(refusal_of(start + "100000.001"), testing::HasSubstr("100000 mm"));
    }
}

TEST(CoordinateLimit, IsReachedButNotPassedByStock) {
    const Box whole_range = grown(Box(Vec3(0, 0, 0)), coordinate_limit);
    EXPECT_FALSE(validate(Stock(whole_range)).has_value());
    for (int axis = 0; axis < 3; ++axis) {
        for (const double shift : {-0.001, 0.001})
            EXPECT_TRUE(
                validate(Stock(whole_range.translated(shift * Vec3::Unit(axis)))).has_value());
    }
}

}  // namespace
}  // namespace millfield::test
