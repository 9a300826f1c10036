#include "analysis/collisions/motion_bound.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// MovingPiece's bounds on turning hold, with room to spare, up to this angle.
constexpr double max_turn_rad = 0.25;

/// Sets the errors for a `fraction` of one curved move, and leaves them for a straight one. A curve
/// is within an eighth of its greatest acceleration of its chord, at equal times.
void set_curve_errors(const Toolpath& path, std::size_t index, double fraction,
                      MotionBound& motion) {
    const Move& move = path.moves[index];
    if (move.start_unknown) return;
    if (move.is_rotary) {
        const RotaryMove& rotary = path.rotary_moves[move.curve];
        motion.radial_error = motion.axial_error = rotary.acceleration() * fraction * fraction / 8;
        motion.axis_error_rad = std::pow(rotary.turn_rad() * fraction, 2) / 4;
    } else if (move.kind == MoveKind::arc) {
        const Arc& arc = path.arcs[move.curve];
        const double first = (path.start_of(index) - arc.centre).cross(arc.normal).norm();
        const double last = (move.end - arc.centre).cross(arc.normal).norm();
        const double angle = std::abs(arc.angle_rad);
        motion.radial_error = angle * (angle * std::max(first, last) + 2 * std::abs(last - first)) *
                              fraction * fraction / 8;
        motion.axial_error = motion.radial_error * arc.normal.cross(motion.to.axis).norm();
    }
}

}  // namespace

MotionBound motion_bound_of(const Toolpath& path, std::size_t move, Span u) {
    MotionBound motion{path.pose_of(move, u.from), path.pose_of(move, u.to)};
    // Rounding must not make a fixed axis turn.
    if (!path.moves[move].is_rotary && path.axis_after(path.before(move)) == path.axis_after(move))
        motion.from.axis = motion.to.axis = path.axis_after(move);
    set_curve_errors(path, move, u.to - u.from, motion);
    return motion;
}

std::optional<MotionBound> motion_bound_over(const Toolpath& path, MoveRange moves) {
    MILLFIELD_ASSERT(!moves.is_empty());
    MotionBound all{path.pose_of(path.before(moves.first), 1), path.pose_of(moves.last - 1, 1)};
    const Vec3 turn = all.to.axis - all.from.axis;
    if (turn.norm() > max_turn_rad) return std::nullopt;
    const Vec3 axis = (all.from.axis + all.to.axis).normalized();
    const Vec3 travel = all.to.tip - all.from.tip;
    const double per_length2 = travel.isZero(0) ? 0 : 1 / travel.squaredNorm();
    // Each move's end is measured against the steady motion, and its own curve is added to that.
    MotionBound own = all;
    MotionBound worst_own = all;
    Span rise;
    double radial2 = 0;
    double axis_error2 = 0;
    double step2 = 0;
    for (std::size_t move = moves.first; move < moves.last; ++move) {
        const Vec3 offset = path.moves[move].end - all.from.tip;
        const double fraction = std::clamp(offset.dot(travel) * per_length2, 0.0, 1.0);
        const Vec3 off_line = offset - fraction * travel;
        const double up = off_line.dot(axis);
        rise = {std::min(rise.from, up), std::max(rise.to, up)};
        radial2 = std::max(radial2, (off_line - up * axis).squaredNorm());
        own.to.axis = path.axis_after(move);
        axis_error2 =
            std::max(axis_error2, (own.to.axis - all.from.axis - fraction * turn).squaredNorm());
        step2 = std::max(step2, (own.to.axis - path.axis_after(path.before(move))).squaredNorm());
        set_curve_errors(path, move, 1, own);
        worst_own.radial_error = std::max(worst_own.radial_error, own.radial_error);
        worst_own.axial_error = std::max(worst_own.axial_error, own.axial_error);
        worst_own.axis_error_rad = std::max(worst_own.axis_error_rad, own.axis_error_rad);
    }
    // A turn is less than a quarter of its square away from its chord.
    all.axis_error_rad =
        std::sqrt(axis_error2) + (turn.squaredNorm() + step2) / 4 + worst_own.axis_error_rad;
    if (all.axis_error_rad > max_turn_rad) return std::nullopt;
    all.radial_error = std::sqrt(radial2) + worst_own.radial_error;
    all.axial_error = (rise.to - rise.from) / 2 + worst_own.axial_error;
    // The errors were split along the mean axis, and the true axis is tilted from that.
    const double tilted = (turn.norm() + all.axis_error_rad) * (all.radial_error + all.axial_error);
    all.radial_error += tilted;
    all.axial_error += tilted;
    // Centring the steady motion between the highest and the lowest end halves the axial error.
    all.from.tip += (rise.from + rise.to) / 2 * axis;
    all.to.tip += (rise.from + rise.to) / 2 * axis;
    return all;
}

}  // namespace millfield
