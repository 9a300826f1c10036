// The force model on contacts that are built by hand, against closed forms and sums over the
// flutes.

#include "analysis/forces/forces.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;

const ForceCoefficients alloy{{800, 250, 300}, {20, 25, 2}};

/// The timing with which a move of unit length feeds 0.1 mm a tooth.
MoveTiming tenth_a_tooth(const Tool& tool, double rpm = 6000) {
    return {60 / (0.1 * std::abs(rpm) * tool.flutes), rpm};
}

Tool fluted(int flutes, double helix_deg) {
    Tool tool;
    tool.diameter = 10;
    tool.flutes = flutes;
    tool.helix_deg = helix_deg;
    return tool;
}

Station upright(const Vec3& velocity, const Vec3& turning = Vec3::Zero()) {
    return {0, 1, {Vec3::Zero(), Vec3::UnitZ()}, Vec3::UnitX(), Vec3::UnitY(), velocity, turning};
}

Contact flank(double depth, Span arc, int bands = 1) {
    Contact contact{upright(Vec3::UnitX())};
    const double width = depth / bands;
    for (int i = 0; i < bands; ++i)
        contact.bands.push_back(
            {5, (i + 0.5) * width, 1, 0, width, {i * width, (i + 1) * width}, {arc}});
    return contact;
}

/// Sums short pieces of each flute as vectors in space.
InstantLoad summed(const Contact& contact, const Tool& tool, const ForceCoefficients& k,
                   MoveTiming timing, double turned_rad) {
    constexpr int pieces = 400;
    const Station& at = contact.station;
    const double sense = timing.spindle_rpm > 0 ? 1 : -1;
    const double u_per_tooth = 60 / std::abs(timing.spindle_rpm) / tool.flutes / timing.duration_s;
    InstantLoad sum;
    for (const Band& band : contact.bands) {
        for (int i = 0; i < pieces * tool.flutes; ++i) {
            const double height =
                std::lerp(band.heights.from, band.heights.to, (i % pieces + 0.5) / pieces);
            const int flute = i / pieces;
            double phi = sense * (turned_rad + 2 * pi * flute / tool.flutes -
                                  height * std::tan(radians(tool.helix_deg)) * 2 / tool.diameter);
            phi -= 2 * pi * std::floor(phi / (2 * pi));
            const auto holds = [&](Span arc) { return arc.from <= phi && phi < arc.to; };
            if (std::ranges::none_of(band.arcs, holds)) continue;
            const Vec3 out = at.outward(phi);
            const Vec3 normal = band.radial * out + band.axial * Vec3::UnitZ();
            const Vec3 point = band.radius * out + band.height * Vec3::UnitZ();
            const Vec3 velocity = at.velocity + Vec3::UnitZ().cross(at.turning).cross(point);
            const Vec3 f =
                (k.cutting_n_mm2 * std::pow(u_per_tooth * velocity.dot(normal), 1 - k.mc) +
                 k.edge_n_mm) *
                band.width / pieces;
            const Vec3 clockwise = out.cross(Vec3::UnitZ());
            sum.force_n +=
                -sense * f[0] * clockwise - f[1] * normal + f[2] * clockwise.cross(normal);
            sum.torque_nm += f[0] * band.radius / 1000;
        }
    }
    return sum;
}

CuttingLoad summed_load(const Contact& contact, const Tool& tool, const ForceCoefficients& k,
                        MoveTiming timing) {
    constexpr int steps = 360;
    CuttingLoad load;
    for (int i = 0; i < steps; ++i) {
        const InstantLoad now =
            summed(contact, tool, k, timing, 2 * pi * (i + 0.5) / steps / tool.flutes);
        load.mean_n += now.force_n / steps;
        load.torque_mean_nm += now.torque_nm / steps;
        load.peak_n = std::max(load.peak_n, now.force_n.norm());
    }
    return load;
}

TEST(ForceModel, GivesTheTextbookMeansOfASlot) {
    const Tool tool = fluted(3, 40);
    const CuttingLoad load = load_of(flank(2, {0, pi}), tool, alloy, tenth_a_tooth(tool));
    EXPECT_NEAR(load.mean_n.x(), -6 * (25.0 / 4 + 25 / pi), 1e-9);
    EXPECT_NEAR(load.mean_n.y(), 6 * (80.0 / 4 + 20 / pi), 1e-9);
    EXPECT_NEAR(load.mean_n.z(), 6 * (30 / pi + 2.0 / 2), 1e-9);
    EXPECT_NEAR(load.torque_mean_nm, 6 * 0.005 * (80 / pi + 20.0 / 2), 1e-12);
    EXPECT_NEAR(load.power_mean_w, load.torque_mean_nm * 200 * pi, 1e-9);
    EXPECT_NEAR(load.chip_max, 0.1, 1e-12);
}

TEST(ForceModel, FindsThePeakOfAStraightFluteInASliver) {
    const Tool tool = fluted(2, 0);
    const CuttingLoad load = load_of(flank(3, {pi - 0.003, pi}), tool, alloy, tenth_a_tooth(tool));
    const double chip = 0.1 * std::sin(0.003);
    EXPECT_NEAR(load.chip_max, chip, 1e-12);
    EXPECT_NEAR(load.peak_n, 3 * (chip * alloy.cutting_n_mm2 + alloy.edge_n_mm).norm(), 1e-9);
}

TEST(ForceModel, DoesNotCountOneFluteInBeforeTheOtherIsOut) {
    const Tool tool = fluted(2, 0);
    const ForceCoefficients rubbing{Vec3::Zero(), {0, 0, 7}};
    EXPECT_NEAR(load_of(flank(1, {0, pi + 1e-9}), tool, rubbing, tenth_a_tooth(tool)).peak_n, 7,
                1e-6);
}

TEST(ForceModel, IsSteadyWhereTheHelixWrapsWholePitches) {
    const Tool tool = fluted(4, 45);
    for (const int bands : {1, 7}) {
        const CuttingLoad load =
            load_of(flank(5 * pi, {2, pi}, bands), tool, alloy, tenth_a_tooth(tool));
        EXPECT_NEAR(load.peak_n, load.mean_n.norm(), 1e-8);
    }
}

TEST(ForceModel, DoesNotDependOnHowAFlankIsDivided) {
    const Tool tool = fluted(3, 35);
    const CuttingLoad whole = load_of(flank(23, {0, 1.1}), tool, alloy, tenth_a_tooth(tool));
    const CuttingLoad parts = load_of(flank(23, {0, 1.1}, 50), tool, alloy, tenth_a_tooth(tool));
    EXPECT_NEAR(parts.peak_n, whole.peak_n, 3e-4 * whole.peak_n);
    EXPECT_LT((parts.mean_n - whole.mean_n).norm(), 1e-9);
}

TEST(ForceModel, MirrorsUnderM4) {
    const Tool tool = fluted(2, 30);
    const CuttingLoad m3 = load_of(flank(4, {0, 1}), tool, alloy, tenth_a_tooth(tool));
    const CuttingLoad m4 = load_of(flank(4, {pi - 1, pi}), tool, alloy, tenth_a_tooth(tool, -6000));
    EXPECT_LT((m4.mean_n - m3.mean_n.cwiseProduct(Vec3(1, -1, 1))).norm(), 1e-9);
    EXPECT_NEAR(m4.peak_n, m3.peak_n, 3e-4 * m3.peak_n);
    EXPECT_NEAR(m4.power_mean_w, m3.power_mean_w, 1e-9);
}

TEST(ForceModel, PushesAPlungingFaceStraightBack) {
    const Tool tool = fluted(2, 30);
    const Contact face{upright(-Vec3::UnitZ()), {{2.5, 0, 0, -1, 5, {0, 0}, {{0, 2 * pi}}}}};
    const CuttingLoad load = load_of(face, tool, alloy, tenth_a_tooth(tool));
    EXPECT_LT((load.mean_n - Vec3(0, 0, 2 * 5 * (25 + 25))).norm(), 1e-9);
    EXPECT_NEAR(load.peak_n, 500, 1e-9);
    EXPECT_NEAR(load.torque_mean_nm, 2 * 5 * (80 + 20) * 0.0025, 1e-12);
    const CuttingLoad kienzle =
        load_of(face, tool, {{0, 500, 0}, Vec3::Zero(), 0.25}, tenth_a_tooth(tool));
    EXPECT_NEAR(kienzle.peak_n, 2 * 5 * 500 * std::pow(0.1, 0.75), 1e-6);
}

TEST(ForceModel, IsZeroWithoutASpindleOrAFeed) {
    EXPECT_EQ(load_of(flank(2, {0, pi}), fluted(2, 30), alloy, {1, 0}).peak_n, 0);
    EXPECT_EQ(load_of(flank(2, {0, pi}), fluted(2, 30), alloy, {0, 6000}).peak_n, 0);
}

TEST(ForceModel, AgreesWithASumOverTheFlutesOfATurningTool) {
    Rng rng(5);
    const auto any = [&](double from, double to) { return rng.between(from, to); };
    for (int round = 0; round < 12; ++round) {
        const Tool tool = fluted(1 + round % 5, any(-60, 60));
        const MoveTiming timing = tenth_a_tooth(tool, round % 2 == 0 ? 6000 : -6000);
        Contact contact{upright({1, 0, any(-0.5, 0)}, {any(0, 0.01), any(-0.01, 0.01), 0})};
        for (int i = 0; i < 3; ++i) {
            const double slope = any(0.5, pi / 2);
            contact.bands.push_back({any(2, 5),
                                     6.0 * i + 3,
                                     std::sin(slope),
                                     -std::cos(slope),
                                     6,
                                     {6.0 * i, 6.0 * i + 6},
                                     {{any(0.4, 0.8), any(1, 1.4)}, {any(1.5, 2), any(2.3, 2.7)}}});
        }
        const CuttingLoad load = load_of(contact, tool, alloy, timing);
        const std::vector<InstantLoad> turn = loads_over_turn(contact, tool, alloy, timing, 7200);
        Vec3 mean_n = Vec3::Zero();
        double peak_n = 0;
        for (const InstantLoad& now : turn) {
            mean_n += now.force_n / 7200;
            peak_n = std::max(peak_n, now.force_n.norm());
        }
        EXPECT_LT((load.mean_n - mean_n).norm(), 1e-3 * peak_n) << round;
        EXPECT_NEAR(load.peak_n, peak_n, 2e-3 * peak_n) << round;
        for (int i = 0; i < 7200; i += 199) {
            const InstantLoad expected = summed(contact, tool, alloy, timing, 2 * pi * i / 7200);
            EXPECT_LT((turn[i].force_n - expected.force_n).norm(), 5e-3 * peak_n) << round;
            EXPECT_NEAR(turn[i].torque_nm, expected.torque_nm, 5e-3 * peak_n * 0.005) << round;
        }
    }
}

TEST(ForceModel, FollowsKienzlesPowerLaw) {
    const Tool tool = fluted(2, 30);
    const MoveTiming timing = tenth_a_tooth(tool);
    for (const double mc : {0.15, 0.25, 0.4}) {
        const ForceCoefficients law{{1500, 450, 0}, Vec3::Zero(), mc};
        for (const Span arc : {Span{0, pi}, {0, 1}, {2.6, pi}}) {
            const CuttingLoad load = load_of(flank(2, arc), tool, law, timing);
            const CuttingLoad expected = summed_load(flank(2, arc), tool, law, timing);
            EXPECT_NEAR(load.torque_mean_nm, expected.torque_mean_nm,
                        3e-3 * expected.torque_mean_nm);
            EXPECT_LT((load.mean_n - expected.mean_n).norm(), 3e-3 * expected.mean_n.norm());
            EXPECT_NEAR(load.peak_n / expected.peak_n, 1, 0.004);
        }
    }
}

TEST(ForceModel, SlotsGiveBackTheCoefficientsThatMadeThem) {
    const Tool tool = fluted(3, 30);
    Material material;
    SlotCalibration& trial = material.slots.emplace(SlotCalibration{3, 1.5, {}});
    for (const double chip : {0.02, 0.05, 0.13}) {
        const MoveTiming timing{60 / (chip * 6000 * 3), 6000};
        trial.forces.push_back({chip, load_of(flank(1.5, {0, pi}), tool, alloy, timing).mean_n});
    }
    Warnings warnings;
    const ForceCoefficients k = coefficients_of(material, warnings);
    EXPECT_LT((k.cutting_n_mm2 - alloy.cutting_n_mm2).norm(), 1e-8);
    EXPECT_LT((k.edge_n_mm - alloy.edge_n_mm).norm(), 1e-8);
}

}  // namespace
}  // namespace millfield::test
