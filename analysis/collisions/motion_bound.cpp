#include "analysis/collisions/motion_bound.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// A probe's bounds on turning hold with room to spare up to here.
constexpr double widest_glide_rad = 0.25;

/// An eighth of the acceleration bounds the gap to the chord at equal times.
void add_strays(const Toolpath& path, std::size_t index, double share, MotionBound& glide) {
    const Move& move = path.moves[index];
    if (move.start_unknown) return;
    if (move.is_rotary) {
        const RotaryMove& swing = path.rotary_moves[move.curve];
        glide.radial_stray = glide.axial_stray = swing.acceleration() * share * share / 8;
        glide.axis_error_rad = std::pow(swing.turn_rad() * share, 2) / 4;
    } else if (move.kind == MoveKind::arc) {
        const Arc& arc = path.arcs[move.curve];
        const double first = (path.start_of(index) - arc.centre).cross(arc.normal).norm();
        const double last = (move.end - arc.centre).cross(arc.normal).norm();
        const double angle = std::abs(arc.angle_rad);
        glide.radial_stray = angle * (angle * std::max(first, last) + 2 * std::abs(last - first)) *
                             share * share / 8;
        glide.axial_stray = glide.radial_stray * arc.normal.cross(glide.to.axis).norm();
    }
}

}  // namespace

MotionBound glide_of(const Toolpath& path, std::size_t move, Span u) {
    MotionBound glide{path.pose_of(move, u.from), path.pose_of(move, u.to)};
    // Rounding must not make a fixed axis turn.
    if (!path.moves[move].is_rotary && path.axis_after(path.before(move)) == path.axis_after(move))
        glide.from.axis = glide.to.axis = path.axis_after(move);
    add_strays(path, move, u.to - u.from, glide);
    return glide;
}

std::optional<MotionBound> glide_along(const Toolpath& path, MoveRange moves) {
    MotionBound all{path.pose_of(path.before(moves.first), 1), path.pose_of(moves.last - 1, 1)};
    const Vec3 turn = all.to.axis - all.from.axis;
    if (turn.norm() > widest_glide_rad) return std::nullopt;
    const Vec3 axis = (all.from.axis + all.to.axis).normalized();
    const Vec3 travel = all.to.tip - all.from.tip;
    const double per_length2 = travel.isZero(0) ? 0 : 1 / travel.squaredNorm();
    MotionBound own = all;
    MotionBound most_own = all;
    Span rise;
    double radial2 = 0;
    double wobble2 = 0;
    double step2 = 0;
    for (std::size_t move = moves.first; move < moves.last; ++move) {
        const Vec3 offset = path.moves[move].end - all.from.tip;
        const double share = std::clamp(offset.dot(travel) * per_length2, 0.0, 1.0);
        const Vec3 away = offset - share * travel;
        const double up = away.dot(axis);
        rise = {std::min(rise.from, up), std::max(rise.to, up)};
        radial2 = std::max(radial2, (away - up * axis).squaredNorm());
        own.to.axis = path.axis_after(move);
        wobble2 = std::max(wobble2, (own.to.axis - all.from.axis - share * turn).squaredNorm());
        step2 = std::max(step2, (own.to.axis - path.axis_after(path.before(move))).squaredNorm());
        add_strays(path, move, 1, own);
        most_own.radial_stray = std::max(most_own.radial_stray, own.radial_stray);
        most_own.axial_stray = std::max(most_own.axial_stray, own.axial_stray);
        most_own.axis_error_rad = std::max(most_own.axis_error_rad, own.axis_error_rad);
    }
    // The chord of a turn is less than a quarter of its square away from the turn itself.
    all.axis_error_rad =
        std::sqrt(wobble2) + (turn.squaredNorm() + step2) / 4 + most_own.axis_error_rad;
    if (all.axis_error_rad > widest_glide_rad) return std::nullopt;
    all.radial_stray = std::sqrt(radial2) + most_own.radial_stray;
    all.axial_stray = (rise.to - rise.from) / 2 + most_own.axial_stray;
    const double tilted = (turn.norm() + all.axis_error_rad) * (all.radial_stray + all.axial_stray);
    all.radial_stray += tilted;
    all.axial_stray += tilted;
    all.from.tip += (rise.from + rise.to) / 2 * axis;
    all.to.tip += (rise.from + rise.to) / 2 * axis;
    return all;
}

}  // namespace millfield
