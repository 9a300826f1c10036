#pragma once

#include "analysis/collisions/motion_bound.hpp"
#include "sdf/profile.hpp"

namespace millfield {

/// How deep within a moving piece of a tool the points about one point can get. At an offset
/// from it that is at most `depth + slack + slope·offset + sway·|offset|`, axis by axis.
struct Sounding {
    double depth = 0;
    Vec3 slope = Vec3::Zero();
    /// What the glide's departure from a straight slide may add.
    double slack = 0;
    /// The most that the slope changes as the tool turns.
    Vec3 sway = Vec3::Zero();
    /// How far the point travels, as the tool sees it.
    double travel = 0;
    /// When the point is deepest, from 0 to 1 along the glide.
    double time = 0;
    /// Throughout the glide the points only rise along the tool, so the flutes pass them first.
    bool rises = false;

    /// For a sounding at its centre.
    [[nodiscard]] double deepest_in(const Box& box) const {
        return depth + slack + (slope.cwiseAbs() + sway).dot(box.sizes()) / 2;
    }
};

/// One convex piece of a tool on a glide. `piece` must outlive it.
class Probe {
public:
    /// A hundredth of the thinnest overlap that anyone asks about.
    static constexpr double finest = 1e-5;

    Probe(const Profile& piece, const MotionBound& glide);

    /// Holds all that comes within `margin` of the piece.
    [[nodiscard]] Box bounds(double margin) const;
    /// For the points within `radius` of `point`.
    [[nodiscard]] Sounding sound(const Vec3& point, double radius, double accuracy = finest) const;
    /// Quickly, and so only to within a small share of the box's size.
    [[nodiscard]] double deepest_in(const Box& box) const;

private:
    const Profile& piece_;
    MotionBound glide_;
    /// Its Z is the tool's axis half way along.
    Eigen::Matrix3d middle_from_part_;
    Vec3 first_axis_;
    Vec3 last_axis_;
    double turn_rad_;
};

}  // namespace millfield
