// The comparison with a design, against closed forms and samples of the milled surface.

#include "analysis/comparison/comparison.hpp"

#include <fmt/core.h>

#include "core/support/parallel.hpp"
#include "mesh/tessellate.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

Comparison compared(const Workpiece& part, const Triangles& design, double tolerance = 0.01) {
    Progress progress;
    return compare(part, Mesh(design), tolerance, progress);
}

/// Each finding's kind, line and depth, as in "gouge 4 0.020".
std::vector<std::string> deviations_of(const Workpiece& part, const Triangles& design,
                                       double tolerance = 0.01) {
    std::vector<std::string> deviations;
    for (const Finding& found : compared(part, design, tolerance).findings)
        deviations.push_back(
            fmt::format("{} {} {:.3f}", name_of(found.kind), found.line, found.depth));
    return deviations;
}

Triangles slab(double top) {
    return block({Vec3(0, 0, -10), Vec3(30, 20, top)});
}

constexpr std::string_view slab_stock = "0,0,-10,30,20,0";

/// Passes along X at a Y and a Z. The feed of pass n, from 1, is on line 4n - 1.
std::string passes(const std::vector<std::pair<double, double>>& places) {
    std::string text;
    for (const auto& [y, z] : places)
        text += fmt::format("G0 X-10 Y{:.9f} Z5\nZ{:.9f}\nG1 X40 F9\nG0 Z5\n", y, z);
    return text;
}

Workpiece faced(const std::vector<std::pair<double, double>>& places) {
    return MilledPart(passes(places), "flat:10", slab_stock).part;
}

Triangles mesh_from(const Workpiece& part, double tolerance) {
    Progress progress;
    const TriangleMesh mesh = tessellate(part, tolerance, progress);
    Triangles triangles(mesh.triangles.size());
    for (std::size_t i = 0; i < triangles.size(); ++i) triangles[i] = mesh.corners_of(i);
    return triangles;
}

TEST(Comparison, FindsNothingWhereSurfacesCoincideOrSlotsJustTouch) {
    EXPECT_THAT(deviations_of(faced({{5, -1}, {15, -1}}), slab(-1), 0), IsEmpty());
    EXPECT_THAT(deviations_of(faced({{5, -1.0099}, {15, -0.9901}}), slab(-1)), IsEmpty());
    EXPECT_THAT(deviations_of(faced({{20, -10}}), block({Vec3(0, 0, -10), Vec3(30, 15, 0)}), 0),
                IsEmpty());
}

TEST(Comparison, MeasuresAndAttributesEachPassThatIsOff) {
    const Workpiece part = faced({{2, -1.02}, {10, -1}, {20, -0.97}});
    EXPECT_THAT(deviations_of(part, slab(-1)), ElementsAre("gouge 3 0.020", "excess 11 0.030"));
    const Finding gouge = compared(part, slab(-1)).findings.at(0);
    EXPECT_NEAR(gouge.point.z(), -1.02, 1e-6);
    EXPECT_THAT(gouge.region.min(), is_at(0, 0, -1.02, 0.3));
    EXPECT_THAT(gouge.region.max(), is_at(30, 7, -1.01, 0.3));
    const double ahead = std::sqrt(25 - std::pow(gouge.point.y() - 2, 2));
    EXPECT_NEAR(-10 + 50 * gouge.u, gouge.point.x() - ahead, 1e-3);
}

TEST(Comparison, FindsRibsAsThinAsItPromises) {
    for (const double width : {0.05, 0.001, 0.0001}) {
        EXPECT_THAT(deviations_of(faced({{5, -1}, {15 + width, -1}}), slab(-1)),
                    ElementsAre("excess 0 1.000"));
    }
}

TEST(Comparison, TellsACurvedRibFromCurvedWallsThatTouch) {
    const auto rings = [](double gap) {
        return MilledPart(
                   fmt::format("G0 X1 Y0 Z5\nG1 Z-1 F9\nG2 I-1\nG0 Z5\nX{0}\nG1 Z-1\nG2 I-{0}",
                               7 + gap),
                   "flat:6", "cylinder:0,0,-4,18,4")
            .part;
    };
    const Triangles disc = revolved({{0, -4}, {9, -4}, {9, -1}, {0, -1}}, 120);
    EXPECT_THAT(deviations_of(rings(0), disc), IsEmpty());
    EXPECT_THAT(deviations_of(rings(0.0001), disc), ElementsAre("excess 0 1.000"));
}

TEST(Comparison, FindsSeededNicksJustPastItsResolution) {
    Rng rng(3);
    for (int trial = 0; trial < 12; ++trial) {
        const double tolerance = rng.between(0.005, 0.01);
        const double depth = tolerance + (trial % 2 == 0 ? 0.00013 : rng.between(0.001, 0.04));
        const Vec3 at = rng.within({Vec3(3, 3, -depth), Vec3(27, 17, -depth)});
        const MilledPart cut(
            fmt::format("G0 X{:.9f} Y{:.9f} Z1\nG1 Z{:.9f} F9\nZ1", at.x(), at.y(), at.z()),
            trial % 3 == 0 ? "flat:0.05" : "ball:3", slab_stock);
        const Comparison result = compared(cut.part, slab(0), tolerance);
        ASSERT_EQ(result.findings.size(), 1U) << trial;
        EXPECT_NEAR(result.findings[0].depth, depth, 1.2 * result.resolution);
        EXPECT_EQ(result.findings[0].line, 2U);
        EXPECT_TRUE(result.findings[0].region.exteriorDistance(at) < 0.02);
    }
}

TEST(Comparison, GivesEachCuspItsHeight) {
    std::vector<std::pair<double, double>> places;
    for (int y = 0; y <= 20; y += 2) places.emplace_back(y, -1);
    const Comparison result =
        compared(MilledPart(passes(places), "ball:6", slab_stock).part, slab(-1), 0.1);
    ASSERT_EQ(result.findings.size(), 10U);
    for (const Finding& cusp : result.findings) {
        EXPECT_NEAR(cusp.depth, 3 - std::sqrt(8), 2e-4);
        EXPECT_NEAR(cusp.region.sizes().x(), 30, 1e-9);
        EXPECT_NE(cusp.line, 0U);
    }
}

TEST(Comparison, MeasuresWholeFeaturesThatAreWrong) {
    const MilledPart drilled("G0 X15 Y10 Z5\nG1 Z-12 F9\nX15.1", "flat:4", slab_stock);
    const Finding hole = compared(drilled.part, slab(0)).findings.at(0);
    EXPECT_NEAR(hole.depth, 5, 0.006);
    EXPECT_LE(hole.line - 2, 1U);

    const Triangles ring = revolved({{6, -4}, {9, -4}, {9, 0}, {6, 0}}, 120);
    const MilledPart outlined("G0 X5 Y0 Z5\nG1 Z-4 F9\nG2 I-5", "flat:2", "cylinder:0,0,-4,18,4");
    const std::vector<Finding> core = compared(outlined.part, ring).findings;
    ASSERT_EQ(core.size(), 1U);
    EXPECT_NEAR(core[0].depth, 6 * std::cos(radians(1.5)), 0.007);
    EXPECT_FALSE(core[0].move);

    const Triangles cup = revolved({{0, -4}, {9, -4}, {9, 0}, {6, 0}, {6, -2}, {0, -2}}, 120);
    EXPECT_THAT(
        deviations_of(MilledPart("G0 X0 Y0 Z9\nG1 Z8 F9", "flat:2", "cylinder:0,0,-4,18,4").part,
                      cup),
        ElementsAre("excess 0 2.000"));
}

TEST(Comparison, AttributesAGougeToTheStockWhereTheDesignSticksOut) {
    EXPECT_THAT(deviations_of(faced({}), slab(0.03)), ElementsAre("gouge 0 0.030"));
    const Triangles disc = revolved({{0, -4}, {9.05, -4}, {9.05, 0}, {0, 0}}, 720);
    const Workpiece bar = TestJob{Cylinder{Vec3(0, 0, -4), 18, 4, 2}, {}}.milled();
    EXPECT_THAT(deviations_of(bar, disc), ElementsAre("gouge 0 0.050"));
}

TEST(Comparison, HoldsMeshStockToItself) {
    const auto wave = [](double x, double y) { return std::sin(x / 2) * std::cos(y / 3); };
    const Box box(Vec3(0, 0, -5), Vec3(20, 20, 0));
    const Frame frame = rotation_about(Vec3(2, 1, 2) / 3, 25);
    const Triangles casting = moved(relief(box, 40, wave), frame);
    const Workpiece part = TestJob{Mesh(casting), {}}.milled();
    EXPECT_THAT(deviations_of(part, casting, 0.001), IsEmpty());
    for (const double change : {-0.03, 0.03}) {
        const auto dented = [&](double x, double y) {
            return wave(x, y) + (x == 3 && y == 9.5 ? change : 0);
        };
        const std::vector<Finding> found =
            compared(part, moved(relief(box, 40, dented), frame)).findings;
        ASSERT_EQ(found.size(), 1U);
        EXPECT_EQ(found[0].kind, change > 0 ? FindingKind::gouge : FindingKind::excess);
        EXPECT_NEAR(found[0].depth, 0.03, 0.001);
        EXPECT_EQ(found[0].line, 0U);
    }
}

/// Expects that every finding truly deviates, and that every sample that deviates lies in a region
/// that is at least as deep.
void expect_agreement_with_samples(const Workpiece& part, const Triangles& triangles,
                                   double tolerance, Rng& rng) {
    const Mesh design(triangles);
    const Comparison result = compared(part, triangles, tolerance);
    Tracer tracer(part);
    const auto is_reported = [&](const Vec3& point, FindingKind kind, double depth) {
        return std::ranges::any_of(result.findings, [&](const Finding& found) {
            return found.kind == kind && found.region.exteriorDistance(point) < 1e-3 &&
                   found.depth > 0.999 * depth - 2e-4;
        });
    };
    int deviations = 0;
    for (int i = 0; i < 4000; ++i) {
        const std::optional<Hit> hit = tracer.first_hit(rng.ray_into(part.bounds()));
        if (!hit) continue;
        const double distance = design.distance_to(hit->point);
        if (std::abs(distance) < tolerance + 2 * result.resolution) continue;
        ++deviations;
        EXPECT_TRUE(is_reported(hit->point, distance > 0 ? FindingKind::excess : FindingKind::gouge,
                                std::abs(distance)))
            << hit->point.transpose() << " at " << distance;
    }
    EXPECT_GT(deviations, 0);
    for (const Finding& found : result.findings) {
        const double sign = found.kind == FindingKind::excess ? 1 : -1;
        EXPECT_NEAR(sign * design.distance_to(found.point), found.depth, 1e-9);
        // The point may be on the surface, even on an edge of it.
        bool deviates = false;
        for (int i = 0; i < 2000 && !deviates; ++i)
            deviates = tracer.is_material(found.point + 1e-6 * rng.direction()) == (sign > 0);
        EXPECT_TRUE(deviates) << name_of(found.kind) << " at " << found.point.transpose();
    }
}

TEST(Comparison, AgreesWithSamplesOnRandomJobsInFiveAxes) {
    for (int seed = 0; seed < 3; ++seed) {
        Rng rng(seed);
        const Workpiece part = random_job(rng, 16).milled();
        const Triangles design = mesh_from(part, 0.05);
        expect_agreement_with_samples(part, design, 0.004, rng);
        expect_agreement_with_samples(part, moved(design, rotation_about(rng.direction(), 0.2)),
                                      0.03, rng);
    }
}

TEST(Comparison, PassesAFinishedSurfaceAgainstItsOwnMesh) {
    for (const double lean : {0.0, 0.3}) {
        Rng rng(5);
        const Workpiece part = finishing_job(rng, 14, lean).milled();
        EXPECT_THAT(deviations_of(part, mesh_from(part, 0.03), 0.03), IsEmpty());
    }
}

TEST(Comparison, DoesNotDependOnTheThreads) {
    Rng rng(6);
    const Workpiece part = finishing_job(rng, 20).milled();
    const Triangles design = mesh_from(part, 0.1);
    std::array<std::vector<std::tuple<Vec3, double, double>>, 2> results;
    for (int i = 0; i < 2; ++i) {
        with_threads(1 + 2 * i, [&] {
            for (const Finding& found : compared(part, design, 0.02).findings)
                results[i].emplace_back(found.point, found.depth, found.u);
        });
    }
    EXPECT_GT(results[0].size(), 5U);
    EXPECT_TRUE(results[0] == results[1]);
}

}  // namespace
}  // namespace millfield::test
