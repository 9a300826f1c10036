#pragma once

#include <vector>

#include "analysis/comparison/polytope.hpp"

namespace millfield {

/// A point counts as material, or as air, if the fields say so by half of this, and a proof may
/// remove those where they say so by less than all of it. So each point is one or the other with
/// room to spare, and faces that coincide cost no search. A smaller value makes curved walls that
/// touch slow, and a larger one loses thin ribs.
inline constexpr double film = 1e-5;

/// A convex place that may still hide a fault. Each condition for a fault is tried at its probe,
/// and one that fails there trims it.
struct Candidate {
    explicit Candidate(const Box& box) : shape(box) {}

    /// Puts the probe in the middle, and forgets what was done about the last.
    void aim();
    /// Keeps what may be a fault, and notes whether the probe went.
    void keep(const HalfSpace& half);
    void clear();
    /// Removes, from the side that `outward` points away from, what a convex function with these
    /// values at the corners proves to be negative.
    void carve(Polytope::Values values, const Vec3& outward);
    /// Offers a plane for `split`. The first that passes through the candidate is taken.
    void suggest(const Vec3& normal, const Vec3& point);
    /// Divides it by the plane that was suggested, or else in half, and returns the other part.
    [[nodiscard]] Candidate split();

    Polytope shape;
    /// The places, in the cell's list, of the sweeps that may matter.
    std::vector<std::uint32_t> sweeps;
    Vec3 probe = Vec3::Zero();
    /// From the probe to the farthest corner.
    double radius = 0;
    bool lost_probe = false;
    std::optional<HalfSpace> suggested;
    unsigned steps = 0;
    unsigned splits = 0;
};

}  // namespace millfield
