#pragma once

#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// A convex function's values at the corners of a box, in the order of Box::corner. No mean of the
/// corners has a value above the same mean of these.
using CornerValues = Eigen::Vector<double, 8>;

/// Of the plane that has `value` at `point`.
[[nodiscard]] CornerValues corner_values(const Box& box, const Vec3& point, double value,
                                         const Vec3& slope);

/// Bounds the least of several convex functions throughout a box. It is a matrix game: one player
/// mixes the functions, which gives a bound, and the other mixes the corners, which gives the point
/// where that bound may be reached. The simplex method goes on from its last basis as rows arrive.
class CornerBoundLp {
public:
    /// No value may be below `-depth`.
    void start(double depth);

    /// Takes the row if it is below `bound()` at the present point by more than `gain`.
    bool offer(const CornerValues& row, double gain);
    void solve();

    /// Nowhere in the box are all the functions above this, whatever rounding does to the solution.
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] Vec3 point_in(const Box& box) const;

private:
    /// Brings the most promising variable into the basis, unless the solution is the best.
    bool pivot();

    double shift_ = 0;
    /// Scaled, and raised to be positive.
    std::vector<CornerValues> rows_;
    Eigen::Matrix<double, 8, 8> inverse_;
    /// A row's number, or -1 for a slack variable.
    Eigen::Vector<int, 8> basis_;
    CornerValues amounts_;
    CornerValues prices_;
    CornerValues weights_;
    double bound_ = 0;
};

}  // namespace millfield
