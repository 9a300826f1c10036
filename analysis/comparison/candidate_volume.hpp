#pragma once

// The unit of the search for deviations: a convex volume that has not been ruled out.

#include <vector>

#include "analysis/comparison/polytope.hpp"

namespace millfield {

/// The margin, in mm, around the surfaces of sweeps and stock. A point counts as material, or as
/// air, if the fields say so by half of this, while a proof may remove the points for which they
/// say so by less than all of it. So each point is decided with room to spare, and faces that
/// coincide cost no search. A smaller value makes curved walls that touch slow, and a larger one
/// loses thin ribs.
inline constexpr double boundary_margin = 1e-5;
/// A distance, in mm, that is too small beside that margin to give a direction or to split off.
inline constexpr double negligible_distance = boundary_margin / 100;

/// A convex volume that may still hide a deviation. Each condition for a deviation is tested at its
/// centre, and one that fails there clips the volume. If that leaves the centre in, the volume is
/// split.
struct CandidateVolume {
    explicit CandidateVolume(const Box& box) : shape(box) {}

    /// Starts a step: sets the centre and the radius, and forgets the last step's results.
    void recentre();
    /// Clips the volume to a half space, and notes whether the centre was lost.
    void keep(const HalfSpace& half);
    void clear();
    /// Removes points at which a convex function with these values at the corners is proved
    /// negative. It cuts with one plane, and keeps the side to which `outward` points.
    void remove_negative(Polytope::Values values, const Vec3& outward);
    /// Offers a plane for `split`. The first that passes through the volume is taken.
    void suggest(const Vec3& normal, const Vec3& point);
    /// Divides the volume by the plane that was suggested, or else in half, and returns the other
    /// part.
    [[nodiscard]] CandidateVolume split();

    Polytope shape;
    /// The sweeps that may matter, as indices into the SweepClipper's list for the cell.
    std::vector<std::uint32_t> sweeps;
    /// The mean of the corners at the start of the step.
    Vec3 centre = Vec3::Zero();
    /// The distance from the centre to the farthest corner.
    double radius = 0;
    /// Whether this step has clipped the centre away, which counts as progress.
    bool lost_centre = false;
    std::optional<HalfSpace> suggested;
    unsigned steps = 0;
    unsigned splits = 0;
};

}  // namespace millfield
