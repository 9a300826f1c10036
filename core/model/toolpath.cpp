#include "core/model/toolpath.hpp"

#include <cmath>

namespace millfield {

Pose Toolpath::pose_of(std::size_t move, double u) const {
    const Move& made = moves[move];
    if (made.start_unknown || u == 1) return {made.end, axis_after(move)};
    if (made.is_rotary) return rotary_moves[made.curve].at(u);
    const Vec3& start = start_of(move);
    if (made.kind == MoveKind::arc)
        return {ArcPath(start, made.end, arcs[made.curve]).at(u), axis_after(move)};
    return {start + u * (made.end - start), slerp(axis_after(move - 1), axis_after(move), u)};
}

double Toolpath::bend_rad_of(std::size_t move) const {
    const Move& made = moves[move];
    if (made.start_unknown) return 0;
    if (!made.is_rotary)
        return made.kind == MoveKind::arc ? std::abs(arcs[made.curve].angle_rad) : 0;
    const RotaryMove& rotary = rotary_moves[made.curve];
    return rotary.turn_rad() + (rotary.arc ? std::abs(rotary.arc->angle_rad) : 0);
}

double Toolpath::length_of(std::size_t move) const {
    const Move& made = moves[move];
    if (made.start_unknown) return 0;
    if (made.is_rotary) return rotary_moves[made.curve].length();
    if (made.kind != MoveKind::arc) return (made.end - start_of(move)).norm();
    return ArcPath(start_of(move), made.end, arcs[made.curve]).length();
}

double Toolpath::feed_mm_min_of(std::size_t move) const {
    const MoveSetting& setting = setting_of(move);
    if (moves[move].kind == MoveKind::rapid) return 0;
    if (setting.feed_mm_min > 0 || setting.duration_s == 0) return setting.feed_mm_min;
    return 60 * length_of(move) / setting.duration_s;
}

double Toolpath::duration_s_of(std::size_t move, double rapid_mm_min) const {
    if (moves[move].start_unknown) return 0;
    const bool rapid = moves[move].kind == MoveKind::rapid;
    const MoveSetting& setting = setting_of(move);
    if (!rapid && setting.duration_s > 0) return setting.duration_s;
    const double rate = rapid ? rapid_mm_min : setting.feed_mm_min;
    return rate > 0 ? 60 * length_of(move) / rate : 0;
}

Toolpath Toolpath::partial_move(std::size_t move, double u) const {
    const Move& whole = moves[move];
    const Pose end = pose_of(move, u);
    Toolpath part;
    part.settings = {setting_of(move)};
    part.programs = programs;
    part.cutters = cutters;
    part.moves = {{start_of(move), whole.line, 0, 0, MoveKind::rapid, true, false},
                  {end.tip, whole.line, 0, 0, whole.kind, whole.start_unknown, whole.is_rotary}};
    if (!axes.empty()) {
        const Vec3& from = axes[before(move)];
        part.axes = {from, from == axes[move] && !whole.is_rotary ? from : end.axis};
    }
    if (whole.is_rotary) {
        part.rotary_moves = {rotary_moves[whole.curve].until(u)};
    } else if (whole.kind == MoveKind::arc) {
        part.arcs = {arcs[whole.curve]};
        part.arcs[0].angle_rad *= u;
    }
    return part;
}

PathTotals totals_of(const Toolpath& path, double rapid_mm_min) {
    PathTotals travel{.cycle_time_s = path.dwell_s};
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const bool rapid = path.moves[move].kind == MoveKind::rapid;
        (rapid ? travel.rapid_length : travel.feed_length) += path.length_of(move);
        travel.cycle_time_s += path.duration_s_of(move, rapid_mm_min);
    }
    return travel;
}

}  // namespace millfield
