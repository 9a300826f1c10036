// Tests each call of the library on a job in memory: a slot whose answers have closed forms.

#include "simulation/simulation.hpp"

#include "io/job/specs.hpp"
#include "tests/support/folder.hpp"
#include "tests/support/mesh_checks.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

/// Line 3, which is the second move, mills a slot 8 wide and 3 deep through 60 mm of stock.
class Library : public InFolder {
protected:
    static constexpr double slot_mm3 = 60 * 8 * 3;
    static constexpr double stock_mm3 = 60 * 40 * 10;

    static Job slot_job(const std::string& later_lines = "") {
        Job job = job_from_text(
            "slot.nc", "G21 T1 M6\nS1000 M3 G0 X-10 Y20 Z-3\nG1 X70 F200\n" + later_lines + "M2\n");
        add_tool(job, "1=flat:8,flutes=2");
        job.stock = solid_of_spec("0,0,-10,60,40,0");
        job.material = material_of_spec("ktc=800,krc=0,kac=0,kte=0,kre=0,kae=0");
        return job;
    }

    PreparedJob prepared(Job job = slot_job()) {
        return prepare_job(std::move(job), warnings, progress);
    }

    /// The error that a call must throw.
    static InputError error_of(const std::function<void()>& call) {
        try {
            call();
        } catch (const InputError& error) {
            return error;
        }
        return {{}, "accepted"};
    }

    Warnings warnings;
    Progress progress;
};

TEST_F(Library, CutsMeasuresAndProbes) {
    const PreparedJob job = prepared();
    const Workpiece part = cut_part(job, progress);
    const PartVolumes volumes = measure_volumes(job, part, warnings, progress);
    EXPECT_NEAR(volumes.removed.mm3, slot_mm3, 5e-4 * slot_mm3);
    EXPECT_NEAR(volumes.stock.mm3, stock_mm3, 1e-6);
    EXPECT_THAT(warnings.lines(), testing::IsEmpty());

    const std::vector<Ray> rays = {ray_from_above(part, {30, 20}), ray_from_above(part, {30, 5}),
                                   ray_from_above(part, {30, 50})};
    const auto points = probe(part, rays, progress);
    const SurfacePoint none{0, Vec3::Zero(), Vec3::Zero()};
    EXPECT_THAT(points[0].value_or(none).point, is_at(30, 20, -3, nanometre));
    EXPECT_THAT(points[0].value_or(none).made_by, testing::Optional(testing::FieldsAre(0, 3, 1)));
    EXPECT_THAT(points[1].value_or(none).point, is_at(30, 5, 0, nanometre));
    EXPECT_FALSE(points[1].value_or(none).made_by);
    EXPECT_FALSE(points[2]);
    EXPECT_TRUE(std::filesystem::is_empty("."));
}

TEST_F(Library, WarnsOfAVolumeThatFallsShortOfItsAccuracy) {
    Job dimple = job_from_text("dimple.nc", "G21 T1 M6 S900 M3\nG0 X0 Y0 Z1\nG1 Z-0.1 F500\nM2\n");
    add_tool(dimple, "ball:0.2");
    dimple.stock = solid_of_spec("-99000,-99000,-10,99000,99000,0");
    const PreparedJob job = prepared(dimple);
    EXPECT_FALSE(
        measure_volumes(job, cut_part(job, progress), warnings, progress).removed.converged);
    EXPECT_THAT(warnings.lines(), Contains(HasSubstr("falls short of its usual accuracy")));
}

TEST_F(Library, DrawsAndMeshesThePart) {
    const PreparedJob job = prepared();
    const Workpiece part = cut_part(job, progress);
    const PictureRequest request{.size = {64, 48}};
    const Image<Pixel> picture = draw_picture(part, request, progress).pixels;
    EXPECT_EQ(picture.size(), request.size);
    EXPECT_FALSE(picture == draw_picture(job.blank, request, progress).pixels);

    const TriangleMesh mesh = mesh_of(part, default_mesh_tolerance, progress);
    EXPECT_EQ(manifold_error_of(mesh), "");
    EXPECT_NEAR(as_solid(mesh).volume(), stock_mm3 - slot_mm3, 1);
}

TEST_F(Library, SavesAWorkpieceThatOpensAgain) {
    const PreparedJob job = prepared();
    write("slot.mfw", saved_workpiece_of(job, job.path.moves.size()));
    const PreparedJob again = prepared(load_job({"slot.mfw"}, warnings));
    const Workpiece part = cut_part(again, progress);
    EXPECT_NEAR(measure_volumes(again, part, warnings, progress).removed.mm3, slot_mm3,
                5e-4 * slot_mm3);
}

TEST_F(Library, VerifiesAndSaysWhatItDidNotCheck) {
    const PreparedJob job = prepared(slot_job("G0 Y20.5\nX-10\n"));
    const Verdict verdict = verify(job, cut_part(job, progress),
                                   load_verify_setup(job.description, progress), progress);
    const std::vector<Finding> findings = verdict.findings();
    ASSERT_EQ(findings.size(), 1);
    EXPECT_EQ(findings[0].kind, FindingKind::rapid);
    EXPECT_EQ(location_of(findings[0], job), (Location{"slot.nc", 5}));
    EXPECT_NEAR(findings[0].depth, 0.5, 0.01);
    EXPECT_THAT(verdict.caveats,
                Contains(testing::Field(&Caveat::text, HasSubstr("No design is given"))));
}

TEST_F(Library, GivesTheEngagementOfASlot) {
    std::vector<MoveRecord> moves;
    const auto collect = [&](const EngagementRecords& records) {
        moves.insert(moves.end(), records.moves.begin(), records.moves.end());
    };
    engage(prepared(), {.moves = true}, collect, warnings, progress);
    ASSERT_EQ(moves.size(), 1);
    EXPECT_NEAR(moves[0].greatest.axial_depth, 3, 1e-6);
    EXPECT_NEAR(moves[0].greatest.radial_depth, 8, 1e-3);
    EXPECT_NEAR(moves[0].removed_mm3, slot_mm3, 5e-3 * slot_mm3);
}

TEST_F(Library, GivesThePowerOfASlot) {
    double power_w = 0;
    const auto collect = [&](const ForceRecords& records) {
        for (const LoadRecord& station : records.stations)
            power_w = std::max(power_w, station.load.power_mean_w);
    };
    compute_forces(prepared(), {}, collect, warnings, progress);
    // With no edge force, the power is ktc times the rate of removal.
    EXPECT_NEAR(power_w, 800 * (8 * 3 * 200 / 60.0) / 1000, 0.01);
}

TEST_F(Library, OptimizesAProgramWithoutWritingIt) {
    const OptimizedPrograms optimized =
        optimize(prepared(), {.max_chip = 0.2, .max_feed_mm_min = 400}, warnings, progress);
    // Two flutes at 1000 rpm make a chip of 0.2 mm at 400 mm/min.
    ASSERT_EQ(optimized.files.size(), 1);
    EXPECT_NEAR(optimized.cycle_time_after_s / optimized.cycle_time_before_s, 0.5, 0.03);
    EXPECT_THAT(ParsedProgram(optimized.files[0]).end(), is_at(70, 20, -3));
    EXPECT_TRUE(std::filesystem::is_empty("."));
}

TEST_F(Library, StopsEveryLongCallOnceCancelled) {
    const PreparedJob job = prepared();
    const Workpiece part = cut_part(job, progress);
    const VerifySetup setup = load_verify_setup(job.description, progress);
    const std::vector<Ray> rays = {ray_from_above(part, {30, 20})};
    const auto ignore = [](const auto&) {};
    const std::vector<std::function<void()>> calls = {
        [&] { std::ignore = prepared(); },
        [&] { std::ignore = cut_part(job, progress); },
        [&] { std::ignore = measure_volumes(job, part, warnings, progress); },
        [&] { std::ignore = probe(part, rays, progress); },
        [&] { std::ignore = draw_picture(part, {}, progress); },
        [&] { std::ignore = mesh_of(part, default_mesh_tolerance, progress); },
        [&] { std::ignore = verify(job, part, setup, progress); },
        [&] { engage(job, {.zones = true}, ignore, warnings, progress); },
        [&] { compute_forces(job, {}, ignore, warnings, progress); },
        [&] { std::ignore = optimize(job, {.max_chip = 0.2}, warnings, progress); }};
    progress.cancel();
    for (const auto& call : calls) EXPECT_THROW(call(), Cancelled) << &call - calls.data();
}

TEST_F(Library, GivesRemediesAndNamesNoOption) {
    Job no_tool = slot_job();
    no_tool.tools.clear();
    Job no_material = slot_job();
    no_material.material = {};
    const auto ignore = [](const auto&) {};
    const std::vector<std::pair<Parameter, std::function<void()>>> calls = {
        {Parameter::tool, [&] { std::ignore = prepared(no_tool); }},
        {Parameter::material,
         [&] { compute_forces(prepared(no_material), {}, ignore, warnings, progress); }},
        {Parameter::step, [&] { engage(prepared(), {.step = 0}, ignore, warnings, progress); }},
        {Parameter::max_force,
         [&] { std::ignore = optimize(prepared(), {}, warnings, progress); }}};
    for (const auto& [parameter, call] : calls) {
        const InputError error = error_of(call);
        EXPECT_THAT(error.remedies(), Contains(testing::Field(&Remedy::parameter, parameter)))
            << error.what();
        EXPECT_THAT(error.what(), Not(HasSubstr("--")));
    }
}

}  // namespace
}  // namespace millfield::test
