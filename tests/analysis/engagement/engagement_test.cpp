#include <nlohmann/json.hpp>

#include "analysis/engagement/features.hpp"
#include "analysis/engagement/move_removal.hpp"
#include "analysis/engagement/station_scheduler.hpp"
#include "io/job/specs.hpp"
#include "octree/mill.hpp"
#include "octree/volume.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/folder.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

const Box billet(Vec3(0, -30, -20), Vec3(60, 30, 0));

/// A job, and a Feeler that has none of it in its tree. Questions are about its last move.
struct Felt {
    Felt(const Stock& stock, Toolpath path)
        : operation{std::move(path), 0, 5000}, blank(prepare(stock, operation.path)) {
        operation.default_length = default_length_for(stock, operation.path);
    }
    Felt(const std::string& program, std::string_view tool, const Stock& stock = billet)
        : Felt(stock, path_with(program, tool)) {}

    static Toolpath path_with(const std::string& program, std::string_view tool) {
        Job job;
        add_tool(job, tool);
        return ParsedProgram("F500 S1000 M3\n" + program, job).path;
    }

    [[nodiscard]] std::size_t last() const { return operation.path.moves.size() - 1; }
    Zones zones(double u = 0.5) { return zones_of(finder.slices(last(), u, 0.1)); }
    StationSummary tally(double u = 0.5) {
        return station_summary_of(finder.contact(last(), u), 1000);
    }
    std::vector<bool> repeats(std::size_t move) {
        return finder.repeats(move, station_count(operation.path, move, 1));
    }

    Operation operation;
    Workpiece blank;
    ContactFinder finder{operation, blank, 0};
};

std::string pass_at(double y, double z) {
    return "G0 Z5\nX-20 Y" + std::to_string(y) + "\nZ" + std::to_string(z) + "\nG1 X80\n";
}

/// Each is the entry and the exit in degrees, and the lower and the upper height.
void expect_zones(const Zones& found, const std::vector<std::array<double, 4>>& wanted) {
    ASSERT_EQ(found.size(), wanted.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        EXPECT_NEAR(found[i].phi_rad.from, radians(wanted[i][0]), 1e-5);
        EXPECT_NEAR(found[i].phi_rad.to, radians(wanted[i][1]), 1e-5);
        EXPECT_NEAR(found[i].heights.from, wanted[i][2], 1e-7);
        EXPECT_NEAR(found[i].heights.to, wanted[i][3], 1e-7);
    }
}

TEST(Engagement, StraightPassesHaveTheirClosedForms) {
    const std::string slot = pass_at(0, -3.03);
    expect_zones(Felt(slot, "flat:10").zones(), {{0, 180, 0, 3.03}});
    expect_zones(Felt(slot + pass_at(-2.5, -3.03), "flat:10").zones(), {{120, 180, 0, 3.03}});
    expect_zones(Felt(slot + pass_at(0.002, -3.03), "flat:10").zones(),
                 {{0, std::acos(1 - 0.002 / 5) * 180 / pi, 0, 3.03}});
    expect_zones(Felt(slot + pass_at(5, -5), "flat:10").zones(),
                 {{0, 180, 0, 1.97}, {0, 90, 1.97, 5}});
    expect_zones(Felt(slot + pass_at(0, -3.04), "flat:10").zones(), {{0, 180, 0, 0.01}});
    expect_zones(Felt(pass_at(0, -1), "ball:6").zones(), {{0, 180, 0, 1}});
}

TEST(Engagement, ASpringPassAndASlideEngageNothing) {
    for (const char* tool : {"flat:10", "ball:6", "bull:8:2", "cone:8:90"}) {
        const std::string pass = "G0 Z5\nX10 Y0\nG1 Z-3\nX30\nG3 X40 Y10 J10\n";
        Felt again(pass + pass, tool);
        for (const double u : {0.3, 1.0}) EXPECT_EQ(again.tally(u).area, 0) << tool;
        EXPECT_EQ(Felt(pass + "G1 Z5\n", tool).tally(0.1).area, 0) << tool;
    }
}

TEST(Engagement, ARibNarrowerThanAnySampleIsFound) {
    const Zones zones =
        Felt(pass_at(-5.001, -3) + pass_at(5.001, -3) + pass_at(0, -3), "flat:10").zones();
    const double half = std::asin(0.001 / 5) * 180 / pi;
    expect_zones(zones, {{90 - half, 90 + half, 0, 3}});
}

TEST(Engagement, AHelixMeetsItsOwnPast) {
    constexpr double pitch = 4;
    Felt helix("G0 X36 Y0 Z0\nG3 Z-12 I-6 P3\n", "flat:20");
    const Contact contact = helix.finder.slices(helix.last(), 0.6, 0.5);
    ASSERT_EQ(contact.bands.size(), 8U);
    for (const Band& band : contact.bands) {
        // Wang's closed form: the depth is pitch·(1 - beta/π).
        const double phi = band.arcs.at(0).from;
        EXPECT_NEAR(pitch * (1 - std::atan2(10 * std::sin(phi), 6 - 10 * std::cos(phi)) / pi),
                    band.height, 1e-5);
    }
}

TEST(Engagement, MeshStockIsLikeTheBoxThatItIs) {
    expect_zones(Felt(pass_at(27.5, -2.34), "flat:10", Mesh(block(billet))).zones(),
                 {{60, 180, 0, 2.34}});
}

TEST(Engagement, ATallyGivesDepthsAreasAndTheKindOfMilling) {
    const StationSummary down = Felt(pass_at(0, -3) + pass_at(-2.5, -3), "flat:10").tally();
    EXPECT_EQ(down.milling, MillingKind::down);
    EXPECT_NEAR(down.axial_depth, 3, 1e-6);
    EXPECT_NEAR(down.radial_depth, 2.5, 1e-6);
    EXPECT_NEAR(down.area, 5 * pi, 1e-5);
    EXPECT_NEAR(down.removal_rate, 3 * 2.5 * 100, 1e-4);
    EXPECT_EQ(Felt(pass_at(0, -3) + pass_at(1, -3), "flat:10").tally().milling, MillingKind::up);
    EXPECT_EQ(Felt(pass_at(0, -1), "ball:6").tally().milling, MillingKind::slot);
    Felt plunge("G0 X30 Y0 Z1\nG1 Z-3\n", "flat:10");
    EXPECT_EQ(plunge.tally().milling, MillingKind::plunge);
    EXPECT_NEAR(plunge.tally().face_area, 25 * pi, 1e-6);
    EXPECT_TRUE(plunge.zones().empty());
}

/// By brute force, a little outside the cutter, so that its own pose does not count.
bool is_engaged(const TestJob& job, const Station& station, const Band& band, double phi) {
    const Vec3 normal = band.radial * station.outward(phi) + band.axial * station.pose.axis;
    const Vec3 point = station.pose.tip + band.height * station.pose.axis +
                       band.radius * station.outward(phi) + 1e-6 * normal;
    if (!contains(job.stock, point)) return false;
    const TestJob own{job.stock, job.path.partial_move(station.move, station.u)};
    for (std::size_t move = 1; move < station.move; ++move) {
        if (clearance(job, move, point) < 0) return false;
    }
    return advance_of(station, band).at(phi) > 0 && clearance(own, 1, point) > 0;
}

TEST(Engagement, AgreesWithBruteForceOnRandomJobs) {
    int samples = 0;
    int wrong = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Rng rng(seed);
        const TestJob job = random_job(rng, 12);
        Felt felt(job.stock, job.path);
        Progress progress;
        const Workpiece before = felt.blank.cut(felt.blank.sweeps().of_moves(0, 6), progress);
        ContactFinder finder(felt.operation, before, 6);
        for (std::size_t move = 6; move < job.path.moves.size(); ++move) {
            if (station_count(job.path, move, 1) == 0) continue;
            const Contact contact = finder.contact(move, rng.between(0.05, 1));
            for (int i = 0; i < 8 && !contact.bands.empty(); ++i, ++samples) {
                const Band& band = contact.bands[rng.below(static_cast<int>(contact.bands.size()))];
                const double phi = rng.between(0, full_turn_rad);
                const bool found = std::ranges::any_of(
                    band.arcs, [&](Span arc) { return arc.from < phi && phi < arc.to; });
                wrong += found != is_engaged(job, contact.station, band, phi) ? 1 : 0;
            }
        }
    }
    EXPECT_GT(samples, 300);
    EXPECT_EQ(wrong, 0);
}

TEST(Engagement, TheMovesVolumesAddUpToTheJobs) {
    for (const char* tool :
         {"flat:6", "ball:6", "bull:8:2", "cone:8:118", "dovetail:8:20,flute_length=20"}) {
        Felt felt("G0 X10 Y0 Z2\nG1 Z-1.3\nX20 Y3 Z-3\nG3 I2 Z-4\nG1 Y-4 A10\nX8\nZ3\n", tool);
        const TestJob job{billet, felt.operation.path};
        double sum = 0;
        for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
            const std::vector<bool> repeats = felt.repeats(move);
            if (!repeats.empty())
                sum += MoveRemoval(felt.finder, job.path, move, repeats).volume({0, 1});
        }
        Progress progress;
        EXPECT_NEAR(sum / removed_volume(job.milled(), progress, 5e-4).mm3, 1, 0.003) << tool;
    }
}

TEST(Engagement, StationsThatAreSkippedWouldHaveGivenTheSame) {
    Felt felt(pass_at(0, -2) + "G0 Z5\nX45 Y9\nG1 Z-1\n" + pass_at(4, -3), "bull:10:1");
    const std::vector<bool> repeats = felt.repeats(felt.last());
    EXPECT_GT(std::ranges::count(repeats, true), 15);
    const auto skipping = zones_along(felt.finder, felt.last(), repeats, 0.1);
    const auto all = zones_along(felt.finder, felt.last(), std::vector<bool>(repeats.size()), 0.1);
    for (std::size_t i = 0; i < all.size(); ++i) {
        EXPECT_TRUE(
            std::ranges::equal(skipping[i], all[i], is_same_arc, &Zone::phi_rad, &Zone::phi_rad))
            << i;
    }
}

TEST(Engagement, ASlotHasAnEntryASteadyStretchAndAnExit) {
    Felt felt("G0 X-20.3 Y0 Z-3\nG1 X79.7\n", "flat:10");
    const std::vector<bool> repeats = felt.repeats(1);
    const std::vector<EngagementFeature> features = features_of(
        felt.finder, felt.operation.path, 1, zones_along(felt.finder, 1, repeats, 0.1), 0.1);
    const std::vector<std::pair<std::string_view, double>> wanted = {{"air", -5},
                                                                     {"form_invariant", 0},
                                                                     {"geometry_invariant", 55},
                                                                     {"form_invariant", 60},
                                                                     {"air", 79.7}};
    ASSERT_EQ(features.size(), wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        EXPECT_EQ(features[i].kind(), wanted[i].first);
        EXPECT_NEAR(100 * features[i].times.to - 20.3, wanted[i].second, 1e-3);
    }
    const MoveRemoval removal(felt.finder, felt.operation.path, 1, repeats);
    EXPECT_NEAR(removal.volume(features[1].times), 3 * 25 * pi / 2, 0.3);
    EXPECT_NEAR(removal.volume({0, 1}), 1800, 0.3);
}

TEST(Engagement, SharesGiveTheSameInAnyOrder) {
    Rng rng(2);
    const TestJob job = finishing_job(rng, 80);
    const Felt felt(job.stock, job.path);
    const auto ends_in = [&](StationScheduler& survey, std::size_t share) {
        return survey.map(share, Progress(), [](ContactFinder& finder, MoveRange moves) {
            return removal_rate_of(finder.contact(moves.last - 1, 1));
        });
    };
    StationScheduler in_turn(felt.operation, felt.blank, 0.05);
    StationScheduler jumping(felt.operation, felt.blank, 0.05);
    ASSERT_GT(in_turn.shard_count(), 11U);
    for (std::size_t share = 0; share < 9; ++share) static_cast<void>(ends_in(in_turn, share));
    static_cast<void>(ends_in(jumping, 11));
    EXPECT_EQ(ends_in(in_turn, 9), ends_in(jumping, 9));
}

class Engage : public InFolder {
protected:
    Outcome engage(std::vector<std::string> words) {
        write("slot.nc", "G0 X-5 Y5 Z-2\nG1 X25 F600\nY8\nX-5\n");
        words.insert(words.begin(),
                     {"engage", "slot.nc", "--tool", "flat:4", "--stock", "0,0,-5,20,20,0"});
        return run(words);
    }
};

TEST_F(Engage, WritesCsvAndJsonLines) {
    ASSERT_EQ(
        engage({"-o", "z.csv", "--moves", "m.jsonl", "--step", "15", "--lines", "4:4"}).status, 0);
    EXPECT_EQ(contents("z.csv"),
              "line,u,x,y,z,phi_start_deg,phi_end_deg,d_min_mm,d_max_mm,tool,program\n"
              "4,0.5,10,8,-2,60.000001,180,0,2,1,1\n");
    const auto move = nlohmann::json::parse(contents("m.jsonl"));
    EXPECT_EQ(move["milling"], "down");
    EXPECT_NEAR(move["removed_volume_mm3"], 120, 0.5);
    EXPECT_NEAR(move["removal_rate_peak_mm3_min"], 3600, 0.01);
}

TEST_F(Engage, RefusesABadCallAndLeavesNoFile) {
    EXPECT_THAT(engage({}).errors, HasSubstr("nothing to write"));
    EXPECT_THAT(engage({"-o", "z.txt"}).errors, HasSubstr(".csv or .jsonl"));
    EXPECT_THAT(engage({"-o", "z.csv", "--lines", "9:2"}).errors, HasSubstr("--lines"));
    EXPECT_THAT(engage({"-o", "z.csv", "--moves", "./z.csv"}).errors, HasSubstr("named twice"));
    EXPECT_EQ(engage({"-o", "z.csv", "--step", "nan"}).status, 2);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator("."), {}), 1);
}

}  // namespace
}  // namespace millfield::test
