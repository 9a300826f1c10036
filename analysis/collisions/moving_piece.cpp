#include "analysis/collisions/moving_piece.hpp"

#include "sdf/translation.hpp"

namespace millfield {
namespace {

Eigen::Matrix3d frame_along(const Vec3& axis) {
    Eigen::Matrix3d frame = Eigen::Matrix3d::Identity();
    if (axis == Vec3::UnitZ()) return frame;
    const Vec3 side = axis.unitOrthogonal();
    frame << side.transpose(), axis.cross(side).transpose(), axis.transpose();
    return frame;
}

}  // namespace

Probe::Probe(const Profile& piece, const MotionBound& glide)
    : piece_(piece),
      glide_(glide),
      middle_from_part_(frame_along((glide.from.axis + glide.to.axis).normalized())),
      first_axis_(middle_from_part_ * glide.from.axis),
      last_axis_(middle_from_part_ * glide.to.axis),
      turn_rad_(glide.turn_rad()) {}

Box Probe::bounds(double margin) const {
    const Box box = bounds_of(piece_, glide_.from).extend(bounds_of(piece_, glide_.to));
    const Eigen::Array3d axis = middle_from_part_.row(2).array().abs();
    const Eigen::Array3d spare = glide_.radial_stray * (1 - axis.square()).max(0).sqrt() +
                                 glide_.axial_stray * axis +
                                 2 * (margin + glide_.bend_at(piece_.top + piece_.radius));
    return {box.min().array() - spare, box.max().array() + spare};
}

Sounding Probe::sound(const Vec3& point, double radius, double accuracy) const {
    Vec3 first = middle_from_part_ * (point - glide_.from.tip);
    Vec3 last = middle_from_part_ * (point - glide_.to.tip);
    double bend = 0;
    if (turn_rad_ > 0 || glide_.axis_error_rad > 0) {
        // The second term is for what `sway`, which is of the first order, leaves out.
        bend = glide_.bend_at(first.norm() + radius) + turn_rad_ * turn_rad_ * radius / 4;
        first = rotated_with_axis(first, first_axis_, Vec3::UnitZ());
        last = rotated_with_axis(last, last_axis_, Vec3::UnitZ());
    }
    const FieldSample field = field_of_translation(piece_, first, last, accuracy);
    const Vec3& gradient = field.gradient;
    const Vec3 turn = (last_axis_ - first_axis_) / 2;
    const Vec3 swing(turn.x() * gradient.z(), turn.y() * gradient.z(),
                     -turn.head<2>().dot(gradient.head<2>()));
    return {.depth = -field.value,
            .slope = -(middle_from_part_.transpose() * gradient),
            .slack = bend + glide_.radial_stray * gradient.head<2>().norm() +
                     glide_.axial_stray * std::abs(gradient.z()),
            .sway = (middle_from_part_.transpose() * swing).cwiseAbs(),
            .travel = (last - first).norm(),
            .time = field.time,
            .rises = last.z() - first.z() > 4 * (bend + glide_.axial_stray) + turn_rad_ * radius};
}

double Probe::deepest_in(const Box& box) const {
    const double radius = box.sizes().norm() / 2;
    return sound(box.center(), radius, finest + radius / 16).deepest_in(box);
}

}  // namespace millfield
