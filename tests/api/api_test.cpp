#include <gmock/gmock.h>

#include <limits>
#include <millfield/millfield.hpp>
#include <thread>

#include "tests/support/folder.hpp"

namespace millfield::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double nanometre = 1e-6;
constexpr Xyz downward{0, 0, -1};

/// A slot 3 deep along y = 20 on line 4, and a pass beside it that is 2 wide on line 6.
class Api : public InFolder {
protected:
    void SetUp() override {
        InFolder::SetUp();
        write("slot.nc",
              "G21 G90 T1 M6\nS1000 M3 G0 X-10 Y20 Z5\nG1 Z-3 F100\nX70\nY22\nX-10\nG0 Z5\nM2\n");
        write("job.toml", job_with("[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 8\n"));
    }

    static std::string job_with(const std::string& tools) {
        return "program = 'slot.nc'\nstock = {shape = 'box', min = [0, 0, -10], max = [60, 40, "
               "0]}\n" +
               tools;
    }

    static Touch touch_at(const Part& part, double x, double y) {
        return part.probe({x, y, 10}, downward).value_or(Touch());
    }

    static std::vector<Engagement> engagement_of(const Simulation& simulation, double step) {
        std::vector<Engagement> all;
        simulation.engage([&](const Engagement& station) { all.push_back(station); }, step);
        return all;
    }
};

TEST_F(Api, ProbesFloorsWallsAndStock) {
    const Part part = Simulation("job.toml").cut();
    const Touch floor = touch_at(part, 30, 18);
    EXPECT_NEAR(floor.distance, 13, nanometre);
    EXPECT_NEAR(floor.point.z, -3, nanometre);
    EXPECT_NEAR(floor.normal.z, 1, 1e-9);
    EXPECT_THAT(floor.made_by, testing::Optional(testing::FieldsAre("slot.nc", 4)));

    const Touch wall = part.probe({30, 20, -1}, {0, 250, 0}).value_or(Touch());
    EXPECT_NEAR(wall.distance, 6, nanometre);
    EXPECT_NEAR(wall.normal.y, -1, 1e-9);
    EXPECT_THAT(wall.made_by, testing::Optional(testing::FieldsAre("slot.nc", 6)));

    EXPECT_NEAR(touch_at(part, 30, 5).distance, 10, nanometre);
    EXPECT_FALSE(touch_at(part, 30, 5).made_by);
    EXPECT_FALSE(part.probe({30, 50, 10}, downward));
}

TEST_F(Api, CutsUpToAMove) {
    const Simulation simulation("job.toml");
    ASSERT_EQ(simulation.move_count(), 6);
    EXPECT_EQ(simulation.line_of(2).line, 4);
    EXPECT_NEAR(touch_at(simulation.cut(0), 30, 20).distance, 10, nanometre);
    EXPECT_NEAR(touch_at(simulation.cut(2), 30, 20).distance, 10, nanometre);
    EXPECT_NEAR(touch_at(simulation.cut(3), 30, 20).distance, 13, nanometre);
    EXPECT_NEAR(touch_at(simulation.cut(3), 30, 25).distance, 10, nanometre);
    EXPECT_NEAR(touch_at(simulation.cut(6), 30, 25).distance, 13, nanometre);
}

TEST_F(Api, EngagesASlotAndAPassBesideIt) {
    const std::vector<Engagement> all = engagement_of(Simulation("job.toml"), 10);
    ASSERT_EQ(all.size(), 1 + 8 + 1 + 8 + 1);
    EXPECT_TRUE(all[0].zones.empty());
    const auto near = [](double value) { return testing::DoubleNear(value, 1e-3); };
    EXPECT_EQ(all[4].move, 2);
    EXPECT_EQ(all[4].u, 0.5);
    EXPECT_THAT(all[4].tip, testing::FieldsAre(near(30), near(20), near(-3)));
    ASSERT_EQ(all[4].zones.size(), 1);
    EXPECT_THAT(all[4].zones[0],
                testing::FieldsAre(testing::DoubleNear(0, 0.1), testing::DoubleNear(180, 0.1),
                                   near(0), near(3)));
    // A quarter of the diameter spans acos(1/2).
    ASSERT_EQ(all[13].zones.size(), 1);
    EXPECT_NEAR(all[13].zones[0].phi_start_deg, 120, 1e-3);
}

TEST_F(Api, VisitsALongJobInOrderOnTheCallersThread) {
    const std::thread::id caller = std::this_thread::get_id();
    double last = 0;
    std::size_t count = 0;
    const auto visit = [&](const Engagement& station) {
        const double now = static_cast<double>(station.move) + station.u;
        count += now > last && std::this_thread::get_id() == caller ? 1 : 0;
        last = now;
    };
    Simulation("job.toml").engage(visit, 1.0 / 256, 3);
    EXPECT_EQ(count, (8 + 80 + 2 + 80 + 8) * 256);
}

TEST_F(Api, LetsTheVisitorsExceptionThrough) {
    const auto stop = [](const Engagement&) { throw std::domain_error("enough"); };
    EXPECT_THROW(Simulation("job.toml").engage(stop), std::domain_error);
}

TEST_F(Api, GivesTheForcesOfASlot) {
    const auto ignore = [](const CuttingForce&) {};
    EXPECT_THAT(
        [&] { Simulation("job.toml").forces(ignore); },
        ThrowsMessage<Error>(testing::AllOf(HasSubstr("material"), testing::Not(HasSubstr("--")))));

    write("job.toml",
          job_with("material = {ktc = 800, krc = 0, kac = 0, kte = 0, kre = 0, kae = 0}\n"
                   "[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 8\nflutes = 2\n"));
    std::vector<CuttingForce> all;
    Simulation("job.toml").forces([&](const CuttingForce& force) { all.push_back(force); }, 10);
    ASSERT_EQ(all.size(), 1 + 8 + 1 + 8 + 1);
    // In a slot the mean force across the feed is flutes × depth × ktc × feed per tooth / 4.
    EXPECT_NEAR(all[4].tip.x, 30, nanometre);
    EXPECT_NEAR(all[4].chip_max, 0.05, 1e-6);
    EXPECT_NEAR(all[4].mean_n.y, 2 * 3 * 800 * 0.05 / 4, 0.01);
    EXPECT_NEAR(all[4].power_mean_w, 800 * (8 * 3 * 100 / 60.0) / 1000, 0.01);
}

TEST_F(Api, VerifiesAJob) {
    const Verification sound = Simulation("job.toml").verify();
    EXPECT_TRUE(sound.findings.empty());
    EXPECT_THAT(sound.notes, testing::Contains(HasSubstr("No design is given")));

    write("slot.nc", "G21 G90 T1 M6\nS1000 M3 G0 X-10 Y20 Z-3\nG1 X70 F100\nG0 Y20.5\nX-10\nM2\n");
    const Verification crash = Simulation("job.toml").verify();
    ASSERT_EQ(crash.findings.size(), 1);
    EXPECT_EQ(crash.findings[0].kind, "rapid");
    EXPECT_THAT(crash.findings[0].where, testing::Optional(testing::FieldsAre("slot.nc", 5)));
    EXPECT_NEAR(crash.findings[0].depth, 0.5, 0.01);
}

TEST_F(Api, ReadsToolTablesAndSavedWorkpieces) {
    write("tool.tbl", "T1 P1 D4\n");
    write("job.toml", job_with("tool_table = 'tool.tbl'\n"));
    ASSERT_EQ(run({"simulate", "job.toml", "-o", "part.mfw"}).status, 0);
    for (const char* file : {"job.toml", "part.mfw"}) {
        const Part part = Simulation(file).cut();
        EXPECT_NEAR(touch_at(part, 30, 18.1).distance, 13, nanometre) << file;
        EXPECT_NEAR(touch_at(part, 30, 17.9).distance, 10, nanometre) << file;
    }
}

TEST_F(Api, TellsWhatItAssumed) {
    EXPECT_TRUE(Simulation("job.toml").warnings().empty());
    write("bare.toml", "program = 'slot.nc'\n[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 8\n");
    const std::vector<Warning> warnings = Simulation("bare.toml").warnings();
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_THAT(warnings[0].message, HasSubstr("no stock was given"));
}

TEST_F(Api, NamesTheLineOfBadInput) {
    write("slot.nc", "G21 T1 M6\nG0 X0 Y0 Z5\nG2 X10 F100\n");
    try {
        const Simulation simulation("job.toml");
        FAIL() << "an arc with no centre was accepted";
    } catch (const Error& error) {
        EXPECT_THAT(error.where(), testing::FieldsAre("slot.nc", 3));
        EXPECT_THAT(error.what(), testing::StartsWith("slot.nc:3: error: "));
    }
    EXPECT_THROW(Simulation("missing.toml"), Error);
}

TEST_F(Api, RefusesBadArguments) {
    const Simulation simulation("job.toml");
    const Part part = simulation.cut();
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const auto refusal = [](const char* words) { return ThrowsMessage<Error>(HasSubstr(words)); };
    EXPECT_THAT([&] { return simulation.cut(7); }, refusal("at most 6"));
    EXPECT_THAT([&] { return simulation.line_of(6); }, refusal("below 6"));
    EXPECT_THAT([&] { return part.probe(Xyz(), Xyz()); }, refusal("no direction"));
    EXPECT_THAT([&] { return touch_at(part, nan, 0); }, refusal("not finite"));
    EXPECT_THAT([&] { return touch_at(part, 1e12, 0); }, refusal("nearer"));
    EXPECT_THAT([&] { return engagement_of(simulation, nan); }, refusal("the step"));
    EXPECT_THAT([&] { simulation.engage([](const Engagement&) {}, 1, 0); }, refusal("the slice"));
}

TEST_F(Api, ServesSeveralThreadsAtOnce) {
    const Simulation simulation("job.toml");
    std::vector<double> distances(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(distances.size());
        for (double& distance : distances)
            threads.emplace_back([&] { distance = touch_at(simulation.cut(), 30, 25).distance; });
    }
    EXPECT_THAT(distances, testing::Each(testing::DoubleNear(13, nanometre)));
}

}  // namespace
}  // namespace millfield::test
