#include "machine/cycle_time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace millfield {
namespace {

/// A chord that spans this angle stands in for a curve's tangent, from which it is off by less than
/// a thousandth of a degree.
constexpr double tangent_chord_rad = 1e-5;

/// A move that has both a length and a rate. Speeds are in mm/s.
struct TimedMove {
    std::size_t move;
    double length;
    double max_speed;
    double entry_speed;
};

/// The direction of the tip at the start or the end of a move.
Vec3 tangent_of(const Toolpath& path, std::size_t move, bool at_end) {
    const double fraction = tangent_chord_rad / std::max(path.bend_rad_of(move), tangent_chord_rad);
    const double from = at_end ? 1 - fraction : 0;
    return (path.pose_of(move, at_end ? 1 : fraction).tip - path.pose_of(move, from).tip)
        .normalized();
}

/// The speed at which the acceleration towards an arc's axis is all that the machine has.
double arc_speed(const Toolpath& path, std::size_t move, double acceleration) {
    const Move& programmed = path.moves[move];
    if (programmed.kind != MoveKind::arc || programmed.is_rotary) return INFINITY;
    const Arc& arc = path.arcs[programmed.curve];
    const ArcPath curve(path.start_of(move), programmed.end, arc);
    return curve.length() / std::abs(arc.angle_rad) *
           std::sqrt(acceleration / curve.largest_radius());
}

/// The highest speed at which the move `from` can pass into the move `to`.
double corner_speed(const Toolpath& path, std::size_t from, std::size_t to, double acceleration) {
    const MoveSetting& before = path.setting_of(from);
    const MoveSetting& after = path.setting_of(to);
    if ((path.moves[from].kind == MoveKind::rapid) != (path.moves[to].kind == MoveKind::rapid) ||
        before.tool != after.tool || before.spindle_rpm != after.spindle_rpm)
        return 0;
    const double cosine =
        std::cos(angle_rad_between(tangent_of(path, from, true), tangent_of(path, to, false)) / 2);
    if (cosine >= 1) return INFINITY;
    return std::sqrt(acceleration * corner_deviation * cosine / (1 - cosine));
}

/// The moves that take time, each with the highest entry speed that its corner allows.
std::vector<TimedMove> timed_moves_of(const Toolpath& path, const std::vector<double>& programmed_s,
                                      double acceleration) {
    std::vector<TimedMove> timed;
    bool stopped = true;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const double length = path.length_of(move);
        if (length == 0 || programmed_s[move] == 0) {
            // A line that only repeats the tool's place is passed at speed.
            stopped = stopped || path.moves[move].start_unknown || length + programmed_s[move] > 0;
            continue;
        }
        const double max_speed =
            std::min(length / programmed_s[move], arc_speed(path, move, acceleration));
        const double entry =
            stopped ? 0
                    : std::min({max_speed, timed.back().max_speed,
                                corner_speed(path, timed.back().move, move, acceleration)});
        timed.push_back({move, length, max_speed, entry});
        stopped = false;
    }
    return timed;
}

/// The speed that full acceleration reaches over a length.
double speed_after(double speed, double length, double acceleration) {
    return std::sqrt(speed * speed + 2 * acceleration * length);
}

/// The duration of a move whose speed rises, holds and falls. A short one never reaches its
/// maximum.
double trapezoid_duration_s(const TimedMove& current, double exit_speed, double acceleration) {
    const double mean_square =
        (current.entry_speed * current.entry_speed + exit_speed * exit_speed) / 2;
    const double peak =
        std::min(current.max_speed, std::sqrt(mean_square + acceleration * current.length));
    const double ramp_length = (peak * peak - mean_square) / acceleration;
    return (2 * peak - current.entry_speed - exit_speed) / acceleration +
           (current.length - ramp_length) / peak;
}

}  // namespace

std::vector<double> durations_s_of(const Toolpath& path, double rapid_mm_min,
                                   double acceleration_mm_s2) {
    std::vector<double> seconds(path.moves.size());
    for (std::size_t move = 0; move < seconds.size(); ++move)
        seconds[move] = path.duration_s_of(move, rapid_mm_min);
    if (acceleration_mm_s2 == 0) return seconds;

    std::vector<TimedMove> timed = timed_moves_of(path, seconds, acceleration_mm_s2);
    // The machine ends at rest. A backward pass leaves room to brake for each entry speed, and a
    // forward pass lowers those that acceleration cannot reach.
    timed.push_back({});
    for (std::size_t i = timed.size() - 1; i-- > 0;) {
        timed[i].entry_speed =
            std::min(timed[i].entry_speed,
                     speed_after(timed[i + 1].entry_speed, timed[i].length, acceleration_mm_s2));
    }
    for (std::size_t i = 0; i + 1 < timed.size(); ++i) {
        const TimedMove& current = timed[i];
        double& exit_speed = timed[i + 1].entry_speed;
        exit_speed = std::min(exit_speed,
                              speed_after(current.entry_speed, current.length, acceleration_mm_s2));
        seconds[current.move] = trapezoid_duration_s(current, exit_speed, acceleration_mm_s2);
    }
    return seconds;
}

PathTotals totals_with_acceleration(const Toolpath& path, double rapid_mm_min,
                                    double acceleration_mm_s2) {
    PathTotals totals = totals_of(path, rapid_mm_min);
    if (acceleration_mm_s2 == 0) return totals;
    const std::vector<double> seconds = durations_s_of(path, rapid_mm_min, acceleration_mm_s2);
    totals.cycle_time_s = std::accumulate(seconds.begin(), seconds.end(), path.dwell_s);
    return totals;
}

}  // namespace millfield
