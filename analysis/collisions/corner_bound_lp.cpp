#include "analysis/collisions/corner_bound_lp.hpp"

#include <limits>

namespace millfield {
namespace {

constexpr double negligible = 1e-12;
/// Ties can make the simplex method go round in circles, and a bound holds after any step.
constexpr int most_pivots = 32;
constexpr int slack_variable = -1;

}  // namespace

CornerValues corner_values(const Box& box, const Vec3& point, double value, const Vec3& slope) {
    const Vec3 rise = slope.cwiseProduct(box.sizes());
    CornerValues values;
    values[0] = value + slope.dot(box.min() - point);
    values[1] = values[0] + rise.x();
    values.segment<2>(2) = values.head<2>().array() + rise.y();
    values.tail<4>() = values.head<4>().array() + rise.z();
    return values;
}

void CornerBoundLp::start(double depth) {
    shift_ = 2 * depth;
    rows_.clear();
    inverse_.setIdentity();
    basis_.setConstant(slack_variable);
    amounts_.setOnes();
    prices_.setZero();
    weights_.setConstant(1.0 / 8);
    bound_ = std::numeric_limits<double>::infinity();
}

bool CornerBoundLp::offer(const CornerValues& row, double gain) {
    if (row.dot(weights_) >= bound_ - gain) return false;
    rows_.emplace_back((row.array() / shift_ + 1).max(0.5));
    return true;
}

bool CornerBoundLp::pivot() {
    int corner = 0;
    double best = -prices_.minCoeff(&corner);
    int entering = slack_variable;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        const double profit = 1 - prices_.dot(rows_[row]);
        if (profit <= best) continue;
        best = profit;
        entering = static_cast<int>(row);
    }
    if (best < negligible) return false;
    const CornerValues column =
        entering == slack_variable ? inverse_.col(corner).eval() : inverse_ * rows_[entering];
    int leaving = 0;
    double step = std::numeric_limits<double>::infinity();
    for (int i = 0; i < 8; ++i) {
        if (column[i] <= negligible || amounts_[i] >= step * column[i]) continue;
        step = std::max(amounts_[i], 0.0) / column[i];
        leaving = i;
    }
    if (column[leaving] <= negligible) return false;
    const Eigen::RowVector<double, 8> line = inverse_.row(leaving) / column[leaving];
    inverse_.noalias() -= column * line;
    inverse_.row(leaving) = line;
    amounts_ -= step * column;
    amounts_[leaving] = step;
    prices_ += best * line.transpose();
    basis_[leaving] = entering;
    return true;
}

void CornerBoundLp::solve() {
    for (int step = 0; step < most_pivots && pivot();) ++step;
    CornerValues mix = CornerValues::Zero();
    double total = 0;
    for (int i = 0; i < 8; ++i) {
        if (basis_[i] == slack_variable || amounts_[i] <= 0) continue;
        mix += amounts_[i] * rows_[basis_[i]];
        total += amounts_[i];
    }
    if (total == 0) return;
    bound_ = (mix.maxCoeff() / total - 1) * shift_;
    weights_ = prices_.cwiseMax(0) / prices_.cwiseMax(0).sum();
}

Vec3 CornerBoundLp::point_in(const Box& box) const {
    const CornerValues& w = weights_;
    const Vec3 shares(w[1] + w[3] + w[5] + w[7], w[2] + w[3] + w[6] + w[7], w.tail<4>().sum());
    return box.min() + shares.cwiseProduct(box.sizes());
}

}  // namespace millfield
