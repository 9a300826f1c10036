#include "core/model/motion.hpp"

#include <cmath>

namespace millfield {

ArcPath::ArcPath(const Vec3& start, const Vec3& end, const Arc& arc)
    : centre_(arc.centre + arc.normal * arc.normal.dot(start - arc.centre)),
      radial_((start - centre_).normalized()),
      tangent_(arc.normal.cross(radial_)),
      rise_(arc.normal * arc.normal.dot(end - start)),
      start_radius_((start - centre_).norm()),
      end_radius_((end - rise_ - centre_).norm()),
      angle_rad_(arc.angle_rad) {}

Vec3 ArcPath::at(double u) const {
    const double radius = std::lerp(start_radius_, end_radius_, u);
    const double angle = u * angle_rad_;
    return centre_ + radius * (std::cos(angle) * radial_ + std::sin(angle) * tangent_) + u * rise_;
}

double ArcPath::length() const {
    return std::hypot(angle_rad_ * (start_radius_ + end_radius_) / 2, end_radius_ - start_radius_,
                      rise_.norm());
}

double angle_rad_between(const Vec3& a, const Vec3& b) {
    return std::atan2(a.cross(b).norm(), a.dot(b));
}

Vec3 slerp(const Vec3& from, const Vec3& to, double u) {
    const double angle = u * angle_rad_between(from, to);
    return std::cos(angle) * from + std::sin(angle) * from.cross(to).cross(from).normalized();
}

Pose Linkage::pose_at(const AxisPositions& axes) const {
    Pose pose{Vec3::Zero(), Vec3::UnitZ()};
    const auto turn = [&](const Joint& joint) {
        const ExactAngle by(axes.angles_deg[joint.word]);
        pose = {joint.pivot + by.about(joint.axis, pose.tip - joint.pivot),
                by.about(joint.axis, pose.axis)};
    };
    for (const Joint& joint : head) turn(joint);
    pose.tip += axes.position;
    for (const Joint& joint : table) turn(joint);
    return {part_from_work * (tip_control ? axes.position : pose.tip),
            part_from_work.linear() * pose.axis};
}

AxisPositions RotaryMove::axes_at(double u) const {
    const Vec3 position = arc ? ArcPath(from.position, to.position, *arc).at(u)
                              : Vec3(from.position + u * (to.position - from.position));
    return {position, from.angles_deg + u * (to.angles_deg - from.angles_deg)};
}

Pose RotaryMove::at(double u) const {
    return linkage->pose_at(axes_at(u));
}

RotaryMove RotaryMove::until(double u) const {
    RotaryMove part{from, axes_at(u), arc, linkage};
    if (part.arc) part.arc->angle_rad *= u;
    return part;
}

double RotaryMove::travel() const {
    return arc ? ArcPath(from.position, to.position, *arc).length()
               : (to.position - from.position).norm();
}

double RotaryMove::length() const {
    if (linkage->tip_control) return travel();
    // A polyline's error goes with the square of its chords' length, so Richardson extrapolation
    // from one chord and two half chords cancels it.
    constexpr double pairs_per_rad = 8;
    constexpr double max_pairs = 1000;
    const double turn = turn_rad() + (arc ? std::abs(arc->angle_rad) : 0);
    const int pairs = 1 + static_cast<int>(std::min(pairs_per_rad * turn, max_pairs));
    double length = 0;
    Vec3 start = at(0).tip;
    for (int i = 0; i < pairs; ++i) {
        const Vec3 middle = at((i + 0.5) / pairs).tip;
        const Vec3 end = at((i + 1.0) / pairs).tip;
        length +=
            (4 * ((middle - start).norm() + (end - middle).norm()) - (end - start).norm()) / 3;
        start = end;
    }
    return length;
}

double RotaryMove::turn_rad() const {
    return radians((to.angles_deg - from.angles_deg).cwiseAbs().sum());
}

double RotaryMove::max_lever_arm() const {
    double lever = from.position.norm() + travel();
    for (const Joint& joint : linkage->head) lever += 2 * joint.pivot.norm();
    for (const Joint& joint : linkage->table) lever += 2 * joint.pivot.norm();
    if (!linkage->head.empty() || (to.angles_deg.array() != from.angles_deg.array()).count() > 1)
        return lever;
    // One table axis turns, as in wrapped work, and only the distance from it counts.
    const auto is_still = [&](const Joint& joint) {
        return to.angles_deg[joint.word] == from.angles_deg[joint.word];
    };
    Vec3 tip = from.position;
    for (const Joint& joint : linkage->table) {
        if (!is_still(joint)) return (tip - joint.pivot).cross(joint.axis).norm() + travel();
        tip = joint.pivot +
              ExactAngle(from.angles_deg[joint.word]).about(joint.axis, tip - joint.pivot);
    }
    return lever;
}

double RotaryMove::speed() const {
    return travel() + (linkage->tip_control ? 0 : turn_rad() * max_lever_arm());
}

double RotaryMove::acceleration() const {
    // A spiral's radius changes too, which at most doubles what its length and angle give.
    const double of_arc = arc ? 2 * std::abs(arc->angle_rad) * travel() : 0;
    return of_arc +
           (linkage->tip_control ? 0 : turn_rad() * (2 * travel() + turn_rad() * max_lever_arm()));
}

}  // namespace millfield
