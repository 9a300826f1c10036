#include "benchmarks/accuracy/helical_holes.hpp"

#include <fmt/core.h>

#include "benchmarks/accuracy/zone_errors.hpp"
#include "benchmarks/harness.hpp"
#include "benchmarks/support/program_text.hpp"

namespace millfield::bench {
namespace {

constexpr double hole_tool_radius = 12.5;
/// The height of a slice in mm. Zones are a staircase of such slices, which sets the area's error.
constexpr double hole_slice = 0.01;
/// Each case lies on a multiple of 60°.
constexpr int stations_per_turn = 6;

/// The turns of a hole, in order. The last is level, and flattens the floor.
enum class HoleTurn : std::uint8_t { first, middle, last };

/// One moment of the cutting of a hole.
struct HoleCase {
    double helix_radius;
    double pitch;
    HoleTurn turn;
    /// How far into the turn the cutter is.
    int angle_deg;
};

/// The closed form for the engaged height of the cutter at the angle phi, from 0 to π.
double engaged_height_at(const HoleCase& hole, double phi_rad) {
    // This is the angle about the hole's axis between the cutter's centre and the point.
    const double lead_rad = std::atan2(hole_tool_radius * std::sin(phi_rad),
                                       hole.helix_radius - hole_tool_radius * std::cos(phi_rad));
    const double steady = hole.pitch * (1 - lead_rad / std::numbers::pi);
    const double descent = hole.pitch * hole.angle_deg / 360;
    if (hole.turn == HoleTurn::first) return std::min(steady, descent);
    return hole.turn == HoleTurn::middle ? steady : std::max(steady - descent, 0.0);
}

/// The engaged area in radians times millimetres, by the midpoint rule.
double closed_form_area_of(const HoleCase& hole) {
    constexpr int steps = 100'000;
    constexpr double step_rad = std::numbers::pi / steps;
    double area = 0;
    for (int i = 0; i < steps; ++i)
        area += engaged_height_at(hole, (i + 0.5) * step_rad) * step_rad;
    return area;
}

/// A job that ends with the case's turn.
PreparedJob hole_job_of(const HoleCase& hole, const std::filesystem::path& folder) {
    ProgramText program;
    program.use(1, 500);
    program.rapid(hole.helix_radius, 0, 0);
    for (int turn = 0; turn <= static_cast<int>(hole.turn); ++turn) {
        const double depth = hole.pitch * std::min(turn + 1, static_cast<int>(HoleTurn::last));
        program.arc({hole.helix_radius, 0, -depth}, -hole.helix_radius, 0);
    }
    return prepared_job_of(program.save(
        folder,
        fmt::format("stock = {{ min = [-30, -30, -30], max = [30, 30, 0] }}\n"
                    "tool = [{{ number = 1, shape = 'flat', diameter = {}, flute_length = 30 }}]\n",
                    2 * hole_tool_radius)));
}

double area_error_of(const HoleCase& hole, const std::filesystem::path& folder) {
    const PreparedJob job = hole_job_of(hole, folder);
    const std::size_t move = job.path.moves.size() - 1;
    const std::uint32_t line = job.path.moves[move].line;
    // The number of stations is rounded up, so half a station less is safe from rounding errors.
    const double step = job.path.length_of(move) / (stations_per_turn - 0.5);
    const std::vector<ZoneRecord> records =
        zone_records_of(job, {.step = step, .slice = hole_slice, .lines = {line, line}});
    double area = 0;
    for (const Zone& zone : records.at(hole.angle_deg * stations_per_turn / 360 - 1).zones)
        area += (zone.phi_rad.to - zone.phi_rad.from) * (zone.heights.to - zone.heights.from);
    return std::abs(area / closed_form_area_of(hole) - 1);
}

}  // namespace

std::array<double, 3> helical_hole_errors(const std::filesystem::path& folder) {
    return {area_error_of({7.5, 6.62, HoleTurn::first, 120}, folder),
            area_error_of({12, 7.92, HoleTurn::middle, 60}, folder),
            area_error_of({7.5, 6.62, HoleTurn::last, 240}, folder)};
}

}  // namespace millfield::bench
