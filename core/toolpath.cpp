#include "core/toolpath.hpp"

#include <cmath>

namespace millfield {

ArcPath::ArcPath(const Vec3& start, const Vec3& end, const Arc& arc)
    : centre_(arc.centre + arc.normal * arc.normal.dot(start - arc.centre)),
      outward_((start - centre_).normalized()),
      onward_(arc.normal.cross(outward_)),
      rise_(arc.normal * arc.normal.dot(end - start)),
      start_radius_((start - centre_).norm()),
      end_radius_((end - rise_ - centre_).norm()),
      angle_rad_(arc.angle_rad) {}

Vec3 ArcPath::at(double u) const {
    const double radius = std::lerp(start_radius_, end_radius_, u);
    const double angle = u * angle_rad_;
    return centre_ + radius * (std::cos(angle) * outward_ + std::sin(angle) * onward_) + u * rise_;
}

double ArcPath::length() const {
    return std::hypot(angle_rad_ * (start_radius_ + end_radius_) / 2, end_radius_ - start_radius_,
                      rise_.norm());
}

double Toolpath::length_of(std::size_t move) const {
    const Move& made = moves[move];
    if (made.placing) return 0;
    if (made.kind != MoveKind::arc) return (made.end - start_of(move)).norm();
    return ArcPath(start_of(move), made.end, arcs[made.arc]).length();
}

Travel travel_of(const Toolpath& path, double rapid_mm_min) {
    Travel travel{.cycle_time_s = path.dwell_s};
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const bool rapid = path.moves[move].kind == MoveKind::rapid;
        const double length = path.length_of(move);
        const double rate = rapid ? rapid_mm_min : path.setting_of(move).feed_mm_min;
        (rapid ? travel.rapid_length : travel.feed_length) += length;
        if (rate > 0) travel.cycle_time_s += 60 * length / rate;
    }
    return travel;
}

}  // namespace millfield
