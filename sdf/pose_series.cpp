#include "sdf/pose_series.hpp"

#include <Eigen/LU>
#include <cmath>

namespace millfield {
namespace {

constexpr int count = std::tuple_size_v<PoseSeries::Terms>;

/// Chebyshev's points, with both ends among them so that neighbouring sweeps meet.
struct Nodes {
    Eigen::Vector<double, count> u;
    Eigen::Matrix<double, count, count> terms_from_values;

    Nodes() {
        Eigen::Matrix<double, count, count> powers;
        for (int node = 0; node < count; ++node) {
            u[node] = -std::cos(std::numbers::pi * node / (count - 1));
            for (int power = 0; power < count; ++power)
                powers(node, power) = std::pow(u[node], power);
        }
        terms_from_values = powers.inverse();
    }
};

PoseSeries of_swing(const Sweep& sweep) {
    static const Nodes nodes;
    PoseSeries series;
    series.tip.fill(Vec3::Zero());
    series.axis.fill(Vec3::Zero());
    series.tip[0] = sweep.start;
    series.axis[0] = sweep.start_axis();
    for (int node = 0; node < count; ++node) {
        const Pose pose = sweep.pose_at((nodes.u[node] + 1) / 2);
        for (int power = 0; power < count; ++power) {
            series.tip[power] += nodes.terms_from_values(power, node) * (pose.tip - sweep.start);
            series.axis[power] +=
                nodes.terms_from_values(power, node) * (pose.axis - sweep.start_axis());
        }
    }
    return series;
}

PoseSeries of_great_circle(const Sweep& sweep) {
    const Vec3 half_chord = (sweep.end_axis() - sweep.start_axis()) / 2;
    const double sin2 = half_chord.squaredNorm();
    const double angle_per_sin = 1 + sin2 * (1.0 / 6 + sin2 * (3.0 / 40 + sin2 * 15 / 336));
    const double angle2 = sin2 * angle_per_sin * angle_per_sin;
    PoseSeries series;
    series.straight = true;
    series.tip.fill(Vec3::Zero());
    series.tip[1] = (sweep.end - sweep.start) / 2;
    series.tip[0] = sweep.start + series.tip[1];
    series.axis[0] = (sweep.start_axis() + half_chord).normalized();
    series.axis[1] = angle_per_sin * half_chord;
    for (int power = 2; power < count; ++power) {
        series.axis[power] = -angle2 / (power * (power - 1)) * series.axis[power - 2];
    }
    return series;
}

/// Bounds on the first and second derivative against time, which is half of u.
std::pair<double, double> rates_of(const PoseSeries::Terms& terms) {
    std::pair<double, double> rates{0, 0};
    for (int power = 1; power < count; ++power) {
        const double size = terms[power].norm();
        rates.first += 2 * power * size;
        rates.second += 4 * power * (power - 1) * size;
    }
    return rates;
}

}  // namespace

PoseSeries PoseSeries::of(const Sweep& sweep) {
    return sweep.type.axis_motion == AxisMotion::rotary ? of_swing(sweep) : of_great_circle(sweep);
}

double PoseSeries::acceleration_at(double distance) const {
    const auto [speed, acceleration] = straight ? std::pair(2 * tip[1].norm(), 0.0) : rates_of(tip);
    const auto [turn, turn_change] = straight ? std::pair(2 * axis[1].norm(), 0.0) : rates_of(axis);
    return acceleration + 2 * turn * speed + (turn * turn + turn_change) * (distance + speed);
}

}  // namespace millfield
