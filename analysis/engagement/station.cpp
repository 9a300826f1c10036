#include "analysis/engagement/station.hpp"

namespace millfield {
namespace {

/// A tip that moves this little across the axis, for its speed, plunges.
constexpr double plunge_share = 1e-9;

void set_rates(const Toolpath& path, Station& station) {
    const std::size_t move = station.move;
    const double bend = path.bend_rad_of(move);
    // Wider differences miss the curve, and narrower ones are mostly rounding.
    const double gap = 1e-4 / (1 + bend);
    const Pose before = path.pose_of(move, station.u - gap);
    const Pose after = path.pose_of(move, station.u + gap);
    station.velocity = bend == 0 ? Vec3(path.moves[move].end - path.start_of(move))
                                 : Vec3((after.tip - before.tip) / (2 * gap));
    station.turning = (after.axis - before.axis) / (2 * gap);
}

}  // namespace

Station station_at(const Toolpath& path, std::size_t move, double u) {
    Station station{move, u, path.pose_of(move, u), {}, {}, {}, {}};
    set_rates(path, station);
    const Vec3& axis = station.pose.axis;
    const auto across = [&](const Vec3& way) { return Vec3(way - axis * axis.dot(way)); };
    Vec3 ahead = across(station.velocity);
    if (ahead.norm() <= plunge_share * station.velocity.norm())
        ahead = across(std::abs(axis.x()) < 1 - 1e-9 ? Vec3::UnitX() : Vec3::UnitY());
    station.x = across(ahead.normalized()).normalized();
    station.y = axis.cross(station.x);
    return station;
}

std::size_t station_count(const Toolpath& path, std::size_t move, double step) {
    if (path.moves[move].start_unknown || !path.setting_of(move).cutter) return 0;
    return static_cast<std::size_t>(
        std::clamp(std::ceil(path.length_of(move) / step - 1e-9), 1.0, 1e15));
}

}  // namespace millfield
