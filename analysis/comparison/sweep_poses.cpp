#include "analysis/comparison/sweep_poses.hpp"

namespace millfield {
namespace {

Vec3 value_of(const PoseSeries::Terms& terms, double u) {
    Vec3 sum = terms.back();
    for (std::size_t i = terms.size() - 1; i > 0; --i) sum = terms[i - 1] + u * sum;
    return sum;
}

}  // namespace

SweepPoses::SweepPoses(const Sweep& sweep) : sweep_(sweep) {
    if (sweep.type.half_angle_rad == 0) series_ = PoseSeries::of(sweep);
}

Pose SweepPoses::at(double time) const {
    if (!series_) return sweep_.pose_at(time);
    return {value_of(series_->tip, 2 * time - 1), value_of(series_->axis, 2 * time - 1)};
}

double SweepPoses::acceleration(const Vec3& point, double radius) const {
    return series_ ? series_->acceleration_at((point - sweep_.start).norm() + radius)
                   : 8 * sweep_.type.chord_error;
}

double SweepPoses::fraction_along(const Vec3& direction) const {
    return series_ ? 1 : direction.cross(sweep_.type.normal).norm();
}

double SweepPoses::turn_rad() const {
    double rate = 0;
    for (std::size_t power = 1; series_ && power < series_->axis.size(); ++power)
        rate += 2 * static_cast<double>(power) * series_->axis[power].norm();
    return rate;
}

}  // namespace millfield
