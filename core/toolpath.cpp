#include "core/toolpath.hpp"

#include <cmath>

namespace millfield {

Pose Toolpath::pose_of(std::size_t move, double u) const {
    const Move& made = moves[move];
    if (made.placing || u == 1) return {made.end, axis_after(move)};
    if (made.swung) return swings[made.curve].at(u);
    const Vec3& start = start_of(move);
    if (made.kind == MoveKind::arc)
        return {ArcPath(start, made.end, arcs[made.curve]).at(u), axis_after(move)};
    return {start + u * (made.end - start), slerp(axis_after(move - 1), axis_after(move), u)};
}

double Toolpath::bend_rad_of(std::size_t move) const {
    const Move& made = moves[move];
    if (made.placing) return 0;
    if (!made.swung) return made.kind == MoveKind::arc ? std::abs(arcs[made.curve].angle_rad) : 0;
    const Swing& swing = swings[made.curve];
    return swing.turn_rad() + (swing.arc ? std::abs(swing.arc->angle_rad) : 0);
}

double Toolpath::length_of(std::size_t move) const {
    const Move& made = moves[move];
    if (made.placing) return 0;
    if (made.swung) return swings[made.curve].length();
    if (made.kind != MoveKind::arc) return (made.end - start_of(move)).norm();
    return ArcPath(start_of(move), made.end, arcs[made.curve]).length();
}

double Toolpath::feed_mm_min_of(std::size_t move) const {
    const Setting& setting = setting_of(move);
    if (moves[move].kind == MoveKind::rapid) return 0;
    if (setting.feed_mm_min > 0 || setting.duration_s == 0) return setting.feed_mm_min;
    return 60 * length_of(move) / setting.duration_s;
}

Travel travel_of(const Toolpath& path, double rapid_mm_min) {
    Travel travel{.cycle_time_s = path.dwell_s};
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        if (path.moves[move].placing) continue;
        const bool rapid = path.moves[move].kind == MoveKind::rapid;
        const Setting& setting = path.setting_of(move);
        const double length = path.length_of(move);
        const double rate = rapid ? rapid_mm_min : setting.feed_mm_min;
        (rapid ? travel.rapid_length : travel.feed_length) += length;
        if (!rapid && setting.duration_s > 0) {
            travel.cycle_time_s += setting.duration_s;
        } else if (rate > 0) {
            travel.cycle_time_s += 60 * length / rate;
        }
    }
    return travel;
}

}  // namespace millfield
