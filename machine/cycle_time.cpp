#include "machine/cycle_time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace millfield {
namespace {

/// A move that has a length and a rate. Speeds are in mm/s.
struct Dash {
    std::size_t move;
    double length;
    double top_speed;
    double entry_speed;
};

Vec3 heading_of(const Toolpath& path, std::size_t move, bool at_end) {
    // A chord this short is off its tangent by less than a thousandth of a degree.
    const double share = std::min(1.0, 1e-5 / std::max(path.bend_rad_of(move), 1e-5));
    const double from = at_end ? 1 - share : 0;
    return (path.pose_of(move, at_end ? 1 : share).tip - path.pose_of(move, from).tip).normalized();
}

/// The speed at which the acceleration towards an arc's axis is all that the machine has.
double arc_speed(const Toolpath& path, std::size_t move, double acceleration) {
    const Move& made = path.moves[move];
    if (made.kind != MoveKind::arc || made.is_rotary) return INFINITY;
    const Arc& arc = path.arcs[made.curve];
    const ArcPath way(path.start_of(move), made.end, arc);
    return way.length() / std::abs(arc.angle_rad) * std::sqrt(acceleration / way.largest_radius());
}

double corner_speed(const Toolpath& path, std::size_t from, std::size_t to, double acceleration) {
    const MoveSetting& before = path.setting_of(from);
    const MoveSetting& after = path.setting_of(to);
    if ((path.moves[from].kind == MoveKind::rapid) != (path.moves[to].kind == MoveKind::rapid) ||
        before.tool != after.tool || before.spindle_rpm != after.spindle_rpm)
        return 0;
    const double cosine =
        std::cos(angle_rad_between(heading_of(path, from, true), heading_of(path, to, false)) / 2);
    if (cosine >= 1) return INFINITY;
    return std::sqrt(acceleration * corner_deviation * cosine / (1 - cosine));
}

/// Each with the fastest entry that its corner allows.
std::vector<Dash> dashes_of(const Toolpath& path, const std::vector<double>& programmed_s,
                            double acceleration) {
    std::vector<Dash> dashes;
    bool stopped = true;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const double length = path.length_of(move);
        if (length == 0 || programmed_s[move] == 0) {
            // A line that only repeats the tool's place is passed at speed.
            stopped = stopped || path.moves[move].start_unknown || length + programmed_s[move] > 0;
            continue;
        }
        const double top =
            std::min(length / programmed_s[move], arc_speed(path, move, acceleration));
        const double entry =
            stopped ? 0
                    : std::min({top, dashes.back().top_speed,
                                corner_speed(path, dashes.back().move, move, acceleration)});
        dashes.push_back({move, length, top, entry});
        stopped = false;
    }
    return dashes;
}

double speed_after(double speed, double length, double acceleration) {
    return std::sqrt(speed * speed + 2 * acceleration * length);
}

/// The speed rises, holds and falls.
double seconds_of(const Dash& dash, double exit_speed, double acceleration) {
    const double ends = (dash.entry_speed * dash.entry_speed + exit_speed * exit_speed) / 2;
    const double peak = std::min(dash.top_speed, std::sqrt(ends + acceleration * dash.length));
    const double ramps = (peak * peak - ends) / acceleration;
    return (2 * peak - dash.entry_speed - exit_speed) / acceleration + (dash.length - ramps) / peak;
}

}  // namespace

std::vector<double> durations_s_of(const Toolpath& path, double rapid_mm_min,
                                   double acceleration_mm_s2) {
    std::vector<double> seconds(path.moves.size());
    for (std::size_t move = 0; move < seconds.size(); ++move)
        seconds[move] = path.duration_s_of(move, rapid_mm_min);
    if (acceleration_mm_s2 == 0) return seconds;

    std::vector<Dash> dashes = dashes_of(path, seconds, acceleration_mm_s2);
    dashes.push_back({});
    for (std::size_t i = dashes.size() - 1; i-- > 0;) {
        dashes[i].entry_speed =
            std::min(dashes[i].entry_speed,
                     speed_after(dashes[i + 1].entry_speed, dashes[i].length, acceleration_mm_s2));
    }
    for (std::size_t i = 0; i + 1 < dashes.size(); ++i) {
        const Dash& dash = dashes[i];
        double& exit_speed = dashes[i + 1].entry_speed;
        exit_speed =
            std::min(exit_speed, speed_after(dash.entry_speed, dash.length, acceleration_mm_s2));
        seconds[dash.move] = seconds_of(dash, exit_speed, acceleration_mm_s2);
    }
    return seconds;
}

PathTotals totals_of(const Toolpath& path, double rapid_mm_min, double acceleration_mm_s2) {
    PathTotals travel = totals_of(path, rapid_mm_min);
    if (acceleration_mm_s2 == 0) return travel;
    const std::vector<double> seconds = durations_s_of(path, rapid_mm_min, acceleration_mm_s2);
    travel.cycle_time_s = std::accumulate(seconds.begin(), seconds.end(), path.dwell_s);
    return travel;
}

}  // namespace millfield
