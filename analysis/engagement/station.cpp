#include "analysis/engagement/station.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The tool plunges if less than this fraction of the tip's speed is across the axis.
constexpr double plunge_fraction = 1e-9;
/// An axis whose cosine to X is within this of 1 lies along X, which then cannot be the frame's x.
constexpr double parallel_cosine_gap = 1e-9;
/// Half the width, in `u`, of the central differences on a move that barely bends. Wider ones miss
/// the curve, and narrower ones are mostly rounding.
constexpr double difference_step = 1e-4;
/// A move whose length passes a whole number of steps by no more than this fraction of a step owes
/// that to rounding, and gets no further station.
constexpr double step_rounding = 1e-9;
/// Keeps an absurd count within std::size_t, so that the scheduler can refuse it.
constexpr double max_station_count = 1e15;
/// Added to a length, in mm, so that a move of no length can be divided by.
constexpr double negligible_length = 1e-9;

/// Sets the station's velocity and turning.
void set_rates(const Toolpath& path, Station& station) {
    const std::size_t move = station.move;
    const double bend = path.bend_rad_of(move);
    const double du = difference_step / (1 + bend);
    const Pose before = path.pose_of(move, station.u - du);
    const Pose after = path.pose_of(move, station.u + du);
    station.velocity = bend == 0 ? Vec3(path.moves[move].end - path.start_of(move))
                                 : Vec3((after.tip - before.tip) / (2 * du));
    station.turning = (after.axis - before.axis) / (2 * du);
}

}  // namespace

Station station_at(const Toolpath& path, std::size_t move, double u) {
    MILLFIELD_ASSERT(!path.moves[move].start_unknown);
    Station station{move, u, path.pose_of(move, u), {}, {}, {}, {}};
    set_rates(path, station);
    const Vec3& axis = station.pose.axis;
    const auto across = [&](const Vec3& vector) { return in_plane(vector, axis); };
    Vec3 ahead = across(station.velocity);
    if (ahead.norm() <= plunge_fraction * station.velocity.norm())
        ahead =
            across(std::abs(axis.x()) < 1 - parallel_cosine_gap ? Vec3::UnitX() : Vec3::UnitY());
    station.x = across(ahead.normalized()).normalized();
    station.y = axis.cross(station.x);
    return station;
}

std::size_t station_count(const Toolpath& path, std::size_t move, double step) {
    if (path.moves[move].start_unknown || !path.setting_of(move).cutter) return 0;
    return static_cast<std::size_t>(
        std::clamp(std::ceil(path.length_of(move) / step - step_rounding), 1.0, max_station_count));
}

double fraction_of_length(const Toolpath& path, std::size_t move, double distance) {
    return distance / (path.length_of(move) + negligible_length);
}

double u_after_start(const Toolpath& path, std::size_t move, std::size_t stations) {
    return std::min(fraction_of_length(path, move, start_offset),
                    0.25 / static_cast<double>(stations));
}

}  // namespace millfield
