// Engagement, removal and features, against closed forms and brute force.

#include "analysis/engagement/features.hpp"
#include "analysis/engagement/move_removal.hpp"
#include "analysis/engagement/station_scheduler.hpp"
#include "io/job/specs.hpp"
#include "octree/mill.hpp"
#include "octree/tracer.hpp"
#include "octree/volume.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

const Box billet(Vec3(0, -30, -20), Vec3(60, 30, 0));

/// A job, and a ContactFinder whose workpiece has none of it cut. Questions are about its last
/// move.
struct UncutJob {
    UncutJob(const Stock& stock, Toolpath path)
        : operation{std::move(path), 0, 5000}, blank(prepare(stock, operation.path)) {
        operation.default_length = default_length_for(stock, operation.path);
    }
    UncutJob(const std::string& program, std::string_view tool, const Stock& stock = billet)
        : UncutJob(stock, path_with(program, tool)) {}

    static Toolpath path_with(const std::string& program, std::string_view tool) {
        Job job;
        add_tool(job, tool);
        return ParsedProgram("F500 S1000 M3\n" + program, job).path;
    }

    [[nodiscard]] std::size_t last() const { return operation.path.moves.size() - 1; }
    Zones zones(double u = 0.5) { return zones_of(finder.slices(last(), u, 0.1)); }
    StationSummary summary(double u = 0.5) {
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

/// Each wanted zone is its entry and exit in degrees, and its lower and upper height.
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
    expect_zones(UncutJob(slot, "flat:10").zones(), {{0, 180, 0, 3.03}});
    expect_zones(UncutJob(slot + pass_at(-2.5, -3.03), "flat:10").zones(), {{120, 180, 0, 3.03}});
    expect_zones(UncutJob(slot + pass_at(0.002, -3.03), "flat:10").zones(),
                 {{0, std::acos(1 - 0.002 / 5) * 180 / pi, 0, 3.03}});
    expect_zones(UncutJob(slot + pass_at(5, -5), "flat:10").zones(),
                 {{0, 180, 0, 1.97}, {0, 90, 1.97, 5}});
    expect_zones(UncutJob(slot + pass_at(0, -3.04), "flat:10").zones(), {{0, 180, 0, 0.01}});
    expect_zones(UncutJob(pass_at(0, -1), "ball:6").zones(), {{0, 180, 0, 1}});
}

TEST(Engagement, ASpringPassAndASlideEngageNothing) {
    for (const char* tool : {"flat:10", "ball:6", "bull:8:2", "cone:8:90"}) {
        const std::string pass = "G0 Z5\nX10 Y0\nG1 Z-3\nX30\nG3 X40 Y10 J10\n";
        UncutJob again(pass + pass, tool);
        for (const double u : {0.3, 1.0}) EXPECT_EQ(again.summary(u).area, 0) << tool;
        EXPECT_EQ(UncutJob(pass + "G1 Z5\n", tool).summary(0.1).area, 0) << tool;
    }
}

TEST(Engagement, ARibNarrowerThanAnySampleIsFound) {
    const Zones zones =
        UncutJob(pass_at(-5.001, -3) + pass_at(5.001, -3) + pass_at(0, -3), "flat:10").zones();
    const double half = std::asin(0.001 / 5) * 180 / pi;
    expect_zones(zones, {{90 - half, 90 + half, 0, 3}});
}

TEST(Engagement, AHelixMeetsItsOwnEarlierTurn) {
    constexpr double pitch = 4;
    UncutJob helix("G0 X36 Y0 Z0\nG3 Z-12 I-6 P3\n", "flat:20");
    const Contact contact = helix.finder.slices(helix.last(), 0.6, 0.5);
    ASSERT_EQ(contact.bands.size(), 8U);
    for (const Band& band : contact.bands) {
        // Wang's closed form: the depth is pitch·(1 - beta/π).
        const double phi = band.arcs.at(0).from;
        EXPECT_NEAR(pitch * (1 - std::atan2(10 * std::sin(phi), 6 - 10 * std::cos(phi)) / pi),
                    band.height, 1e-5);
    }
}

TEST(Engagement, ABuriedCutterThatRisesCutsWithAllOfItsTop) {
    UncutJob job("G0 X-20 Y0 Z-15\nG1 X30\nZ-12\n", "flat:10,flute_length=4,length=30");
    EXPECT_NEAR(job.summary().removal_rate, 25 * pi * 3, 1e-6);
}

TEST(Engagement, AWallUnderAnOverhangIsNotTakenForItsEnds) {
    // A tunnel from Z-12 to Z-8 lies in the way of a deeper pass, whose wall is engaged above and
    // below it.
    Job job;
    add_tool(job, "1=flat:20,flute_length=4");
    add_tool(job, "2=flat:10");
    UncutJob pass(
        billet,
        ParsedProgram("T1 M6 F500\nG0 X-20 Y0 Z-12\nG1 X80\nT2 M6\nG0 X80 Y0 Z-15\nG1 X-20\n", job)
            .path);
    expect_zones(pass.zones(), {{0, 180, 0, 3}, {0, 180, 7, 15}});
}

TEST(Engagement, MeshStockIsLikeTheBoxThatItIs) {
    expect_zones(UncutJob(pass_at(27.5, -2.34), "flat:10", Mesh(block(billet))).zones(),
                 {{60, 180, 0, 2.34}});
}

TEST(Engagement, ASummaryGivesDepthsAreasAndTheKindOfMilling) {
    const StationSummary down = UncutJob(pass_at(0, -3) + pass_at(-2.5, -3), "flat:10").summary();
    EXPECT_EQ(down.milling, MillingKind::down);
    EXPECT_NEAR(down.axial_depth, 3, 1e-6);
    EXPECT_NEAR(down.radial_depth, 2.5, 1e-6);
    EXPECT_NEAR(down.area, 5 * pi, 1e-5);
    EXPECT_NEAR(down.removal_rate, 3 * 2.5 * 100, 1e-4);
    EXPECT_EQ(UncutJob(pass_at(0, -3) + pass_at(1, -3), "flat:10").summary().milling,
              MillingKind::up);
    EXPECT_EQ(UncutJob(pass_at(0, -1), "ball:6").summary().milling, MillingKind::slot);
    UncutJob plunge("G0 X30 Y0 Z1\nG1 Z-3\n", "flat:10");
    EXPECT_EQ(plunge.summary().milling, MillingKind::plunge);
    EXPECT_NEAR(plunge.summary().face_area, 25 * pi, 1e-6);
    EXPECT_TRUE(plunge.zones().empty());
}

/// Decides by brute force, at a point a little outside the cutter so that its present pose does not
/// count.
bool is_engaged(const TestJob& job, const Station& station, const Band& band, double phi) {
    const Vec3 normal = band.radial * station.outward(phi) + band.axial * station.pose.axis;
    const Vec3 point = station.pose.tip + band.height * station.pose.axis +
                       band.radius * station.outward(phi) + 1e-6 * normal;
    if (!contains(job.stock, point)) return false;
    const TestJob own{job.stock, job.path.partial_move(station.move, station.u)};
    for (std::size_t move = 1; move < station.move; ++move) {
        if (clearance(job, move, point) < 0) return false;
    }
    return normal_speed_of(station, band).at(phi) > 0 && clearance(own, 1, point) > 0;
}

TEST(Engagement, AgreesWithBruteForceOnRandomJobs) {
    int samples = 0;
    int wrong = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Rng rng(seed);
        const TestJob job = random_job(rng, 12);
        UncutJob uncut(job.stock, job.path);
        Progress progress;
        const Workpiece before = uncut.blank.cut(uncut.blank.sweeps().of_moves(0, 6), progress);
        ContactFinder finder(uncut.operation, before, 6);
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

/// Counts the arcs of a contact that end in what `before` has lost.
int arcs_that_overshoot(const Contact& contact, const Workpiece& before) {
    constexpr double inset_rad = 1e-3;
    const Station& station = contact.station;
    Tracer tracer(before);
    int count = 0;
    for (const Band& band : contact.bands) {
        const Vec3 centre = station.pose.tip + band.height * station.pose.axis;
        for (const Span& arc : band.arcs) {
            if (arc.to - arc.from < 2 * inset_rad) continue;
            for (const double phi : {arc.from + inset_rad, arc.to - inset_rad})
                count += tracer.is_material(centre + band.radius * station.outward(phi)) ? 0 : 1;
        }
    }
    return count;
}

// Random angles seldom fall near an arc's end, which is where a search for it can stop too soon.
TEST(Engagement, ArcsEndWhereTheMaterialDoes) {
    int overshoots = 0;
    std::size_t bands = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Rng rng(seed);
        const TestJob job = random_job(rng, 36);
        const UncutJob uncut(job.stock, job.path);
        Progress progress;
        Workpiece before = uncut.blank;
        for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
            if (station_count(job.path, move, 1) > 0) {
                ContactFinder finder(uncut.operation, before, move);
                const Contact contact = finder.slices(move, rng.between(0.05, 1), 0.2);
                bands += contact.bands.size();
                overshoots += arcs_that_overshoot(contact, before);
            }
            before = before.cut(before.sweeps().of_moves(move, move + 1), progress);
        }
    }
    EXPECT_GT(bands, 500);
    EXPECT_EQ(overshoots, 0);
}

/// How many of some random points that move outwards are engaged in the contact but not material in
/// the part, or the reverse. Those that the station's own move has cut are left out.
int misjudged_points(const Contact& contact, const Workpiece& before, Rng& rng) {
    Tracer tracer(before);
    const SweepTable& table = before.sweeps();
    const Station& station = contact.station;
    int count = 0;
    for (const Band& band : contact.bands) {
        const double phi = rng.between(0, full_turn_rad);
        if (normal_speed_of(station, band).at(phi) < 0.02 * station.velocity.norm()) continue;
        const Vec3 point =
            station.pose.tip + band.height * station.pose.axis + band.radius * station.outward(phi);
        const auto holds = [&](const Span& arc) { return phi > arc.from && phi < arc.to; };
        const auto has_cut = [&](SweepId id) { return field_at(table[id], point).value < -skin; };
        if (std::ranges::any_of(table.sweeps_in(table.of_moves(station.move, station.move + 1)),
                                has_cut))
            continue;
        count += tracer.is_material(point) != std::ranges::any_of(band.arcs, holds) ? 1 : 0;
    }
    return count;
}

// The sweeps just behind the cutter are skipped, and a move's first contact is carried over.
TEST(Engagement, ShortMovesOfALeaningToolMeetWhatIsLeft) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Rng rng(seed);
        const TestJob job = finishing_job(rng, 8, 0.3);
        UncutJob uncut(job.stock, job.path);
        Progress progress;
        Workpiece before = uncut.blank;
        int misjudged = 0;
        Span rates;
        for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
            if (station_count(job.path, move, 1) > 0) {
                misjudged += misjudged_points(uncut.finder.contact(move, 1), before, rng);
                rates.from += removal_rate_of(uncut.finder.first_contact(move, 1e-3));
                rates.to += removal_rate_of(uncut.finder.contact(move, 1e-3));
            }
            before = before.cut(before.sweeps().of_moves(move, move + 1), progress);
        }
        EXPECT_EQ(misjudged, 0) << seed;
        EXPECT_NEAR(rates.from / rates.to, 1, 0.01) << seed;
    }
}

TEST(Engagement, OneLongMoveShowsItsProgressAndCanBeCancelled) {
    const UncutJob uncut("G0 X10 Y0 Z-1\nG1 X50\n", "flat:10");
    StationScheduler scheduler(uncut.operation, uncut.blank, 1);
    Progress progress;
    const auto stop_half_way = [&](ContactFinder& finder, MoveRange moves) {
        std::ignore = finder.contact(moves.last - 1, 0.5);
        progress.cancel();
        return finder.contact(moves.last - 1, 0.6).bands.size();
    };
    EXPECT_THROW(std::ignore = scheduler.map(0, progress, stop_half_way), Cancelled);
    EXPECT_NEAR(progress.fraction(), 0.75, 0.06);
}

TEST(Engagement, TheMovesVolumesAddUpToTheJobs) {
    for (const char* tool :
         {"flat:6", "ball:6", "bull:8:2", "cone:8:118", "dovetail:8:20,flute_length=20"}) {
        UncutJob uncut("G0 X10 Y0 Z2\nG1 Z-1.3\nX20 Y3 Z-3\nG3 I2 Z-4\nG1 Y-4 A10\nX8\nZ3\n", tool);
        const TestJob job{billet, uncut.operation.path};
        double sum = 0;
        for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
            const std::vector<bool> repeats = uncut.repeats(move);
            if (!repeats.empty())
                sum += MoveRemoval(uncut.finder, job.path, move, repeats).volume({0, 1});
        }
        Progress progress;
        EXPECT_NEAR(sum / removed_volume(job.milled(), progress, 5e-4).mm3, 1, 0.003) << tool;
    }
}

TEST(Engagement, StationsThatAreSkippedWouldHaveGivenTheSame) {
    UncutJob uncut(pass_at(0, -2) + "G0 Z5\nX45 Y9\nG1 Z-1\n" + pass_at(4, -3), "bull:10:1");
    const std::vector<bool> repeats = uncut.repeats(uncut.last());
    EXPECT_GT(std::ranges::count(repeats, true), 15);
    const auto skipping = zones_along(uncut.finder, uncut.last(), repeats, 0.1);
    const auto all =
        zones_along(uncut.finder, uncut.last(), std::vector<bool>(repeats.size()), 0.1);
    for (std::size_t i = 0; i < all.size(); ++i) {
        EXPECT_TRUE(
            std::ranges::equal(skipping[i], all[i], is_same_arc, &Zone::phi_rad, &Zone::phi_rad))
            << i;
    }
}

TEST(Engagement, ASlotHasAnEntryASteadyStretchAndAnExit) {
    UncutJob uncut("G0 X-20.3 Y0 Z-3\nG1 X79.7\n", "flat:10");
    const std::vector<bool> repeats = uncut.repeats(1);
    const std::vector<EngagementFeature> features = features_of(
        uncut.finder, uncut.operation.path, 1, zones_along(uncut.finder, 1, repeats, 0.1), 0.1);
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
    const MoveRemoval removal(uncut.finder, uncut.operation.path, 1, repeats);
    EXPECT_NEAR(removal.volume(features[1].times), 3 * 25 * pi / 2, 0.3);
    EXPECT_NEAR(removal.volume({0, 1}), 1800, 0.3);
}

TEST(Engagement, ShardsGiveTheSameInAnyOrder) {
    Rng rng(2);
    const TestJob job = finishing_job(rng, 80);
    const UncutJob uncut(job.stock, job.path);
    const auto ends_in = [&](StationScheduler& scheduler, std::size_t shard) {
        Progress progress;
        return scheduler.map(shard, progress, [](ContactFinder& finder, MoveRange moves) {
            return removal_rate_of(finder.contact(moves.last - 1, 1));
        });
    };
    StationScheduler in_turn(uncut.operation, uncut.blank, 0.05);
    StationScheduler jumping(uncut.operation, uncut.blank, 0.05);
    ASSERT_GT(in_turn.shard_count(), 11U);
    for (std::size_t shard = 0; shard < 9; ++shard) static_cast<void>(ends_in(in_turn, shard));
    static_cast<void>(ends_in(jumping, 11));
    EXPECT_EQ(ends_in(in_turn, 9), ends_in(jumping, 9));
}

TEST(Engagement, AStepThatMakesTooManyStationsIsRefusedWithARemedy) {
    const UncutJob uncut(pass_at(0, -1), "flat:10");
    const auto names_the_step = testing::AllOf(
        testing::Property(&InputError::message, HasSubstr("give a longer step")),
        testing::Property(&InputError::remedies, testing::ElementsAre(Remedy{Parameter::step})));
    EXPECT_THAT([&] { StationScheduler(uncut.operation, uncut.blank, 1e-5); },
                testing::Throws<InputError>(names_the_step));
}

}  // namespace
}  // namespace millfield::test
