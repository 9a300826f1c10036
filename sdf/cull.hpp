#pragma once

// Culling a list of sweeps for one cell. A sweep is dropped only with a proof that it cannot reach
// the cell, or that another sweep is at least as deep throughout it. So culling never changes the
// surface.
//
// The proofs use two bounds on a convex field. A tangent plane is nowhere above it, and the
// interpolation of its values at the cell's corners is nowhere below it. If one sweep's plane is
// above another's values at all eight corners, the second hides the first everywhere in the cell.
//
// Call find_lower_planes, choose_occluders and keep_visible, in that order.

#include <limits>
#include <vector>

#include "sdf/bundle.hpp"

namespace millfield {

/// For each sweep of a packet, a plane that is nowhere above its field.
struct LowerPlanes {
    RowOf<float> centre;  ///< the value at the cell's centre
    /// The change from the cell's centre to its upper face, along each axis.
    std::array<RowOf<float>, 3> rise;
};

/// The few deep sweeps that all others in a cell are tested against. Each is held as upper bounds
/// on its field at the cell's corners. A corner's index has bit 0 for +X, bit 1 for +Y and bit 2
/// for +Z.
struct Occluders {
    /// The corner values of the sweep that is deepest at the centre.
    RowOf<float> central;
    /// The `rise` of that sweep's lower plane.
    std::array<float, 3> central_rise;
    /// `outer[i][k]` is the value at corner i of the sweep that is deepest at corner k.
    std::array<RowOf<float>, 8> outer;
    /// The height of the lowest level floor that spans the cell. No material is left above it.
    double floor_height = std::numeric_limits<double>::infinity();
    /// The first sweep that made that floor, or 0 if there is none.
    SweepId floor_sweep = 0;
    /// Whether any sweep reaches the cell. If none does, there are no occluders.
    bool reached = false;
    /// Whether one sweep removes the whole cell.
    bool emptied = false;
};

/// Writes an entry of `planes` for each packet, and enlarges it if need be.
void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes);

/// Chooses a cell's occluders. `bundle` may be only a sample of the cell's sweeps, and must hold at
/// most 512 packets.
[[nodiscard]] Occluders choose_occluders(const Bundle& bundle,
                                         const std::vector<LowerPlanes>& planes, const Box& cell);

/// Writes to `kept` the sweeps that may form surface in the cell, and returns their end. Of two
/// that form the same surface the earlier stays, so the line that a point is attributed to does not
/// depend on the shape of the tree. `kept` needs room for all of the bundle and one packet more.
SweepId* keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                      const Occluders& occluders, SweepId* kept);

}  // namespace millfield
