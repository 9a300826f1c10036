// Tests the closed forms for parallel sweeps, and their filter, against the exact fields.

#include "analysis/engagement/sweep_section.hpp"

#include "analysis/engagement/section_bounds.hpp"
#include "sdf/field.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

bool holds_angle(const Arcs& arcs, double phi) {
    return std::ranges::any_of(arcs, [&](Span arc) { return arc.from <= phi && phi <= arc.to; });
}

struct SectionCounts {
    int removed = 0;
    int kept = 0;
    int wrong = 0;
};

/// Subtracts a sweep from a random circle near it, and compares random angles with its field.
void check_section(const Sweep& sweep, Rng& rng, SectionCounts& counts) {
    constexpr double on_surface = 1e-4;
    const Vec3 axis = sweep.end_axis();
    const Vec3 x = axis.unitOrthogonal();
    const Vec3 tip = sweep.start + Vec3(rng.between(-3, 3), rng.between(-3, 3), rng.between(-2, 2));
    const Station station{0, 0, {tip, axis}, x, axis.cross(x), x, Vec3::Zero()};
    const Band band{.radius = rng.between(0.2, 4), .height = rng.between(0, 3)};
    const BandCircle circle{tip + band.height * axis, station.x, station.y, band.radius};
    const double from = rng.between(0, full_turn_rad);
    const Span whole{from, rng.between(from, full_turn_rad)};
    Arcs arcs = {whole};
    Arcs undecided;
    subtract_section(arcs, circle, sweep, undecided);
    SectionBounds bounds;
    bounds.move_to(station);
    bounds.add(sweep);
    std::vector<SweepId> reaching;
    bounds.find_reaching(band, whole, 0, reaching);
    for (int i = 0; i < 20; ++i) {
        const double phi = rng.between(whole.from, whole.to);
        const double field = field_at(sweep, circle.at(phi)).value;
        if (std::abs(field) < on_surface) continue;
        counts.wrong += field < 0 && reaching.empty() ? 1 : 0;
        if (holds_angle(undecided, phi)) continue;
        ++(field < 0 ? counts.removed : counts.kept);
        counts.wrong += holds_angle(arcs, phi) != (field > 0) ? 1 : 0;
    }
}

TEST(SweepSection, AgreesWithTheFieldOfEveryShapeAndMove) {
    SectionCounts counts;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        Rng rng(seed);
        const Workpiece blank = random_job(rng, 24).blank();
        const SweepTable& table = blank.sweeps();
        for (const SweepId id : table.sweeps_in(table.all())) {
            if (is_parallel_to(table[id], table[id].end_axis()))
                check_section(table[id], rng, counts);
        }
    }
    EXPECT_GT(counts.removed, 3000);
    EXPECT_GT(counts.kept, 3000);
    EXPECT_EQ(counts.wrong, 0);
}

TEST(QuickTrig, AgreesWithTheStandardLibrary) {
    Rng rng(1);
    for (int i = 0; i < 2000; ++i) {
        const double phi = rng.between(0, full_turn_rad);
        const auto [sin, cos] = sine_and_cosine(phi);
        EXPECT_NEAR(sin, std::sin(phi), 2e-15);
        EXPECT_NEAR(cos, std::cos(phi), 2e-15);
        EXPECT_NEAR(quick_atan2(3 * sin, 3 * cos), std::atan2(sin, cos), 1e-15);
    }
}

}  // namespace
}  // namespace millfield::test
