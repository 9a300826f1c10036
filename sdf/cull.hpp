#pragma once

// Culling by proof. A sweep leaves a cell's list only if it cannot reach the cell, or if another
// sweep is at least as deep throughout it. So no choice made here can change the surface.

#include <limits>
#include <vector>

#include "sdf/bundle.hpp"

namespace millfield {

/// For each sweep of a packet, a plane that is nowhere above its field.
struct LowerPlanes {
    RowOf<float> centre;  ///< the value at the cell's centre
    /// The change from the centre to the upper face, along each axis.
    std::array<RowOf<float>, 3> rise;
};

/// The few sweeps that all others in a cell are tested against. A corner's index has bit 0 for +X,
/// bit 1 for +Y and bit 2 for +Z. Nowhere in the cell is a sweep's field above the interpolation
/// of its values at the corners.
struct Occluders {
    /// At each corner, the sweep that is deepest at the centre.
    RowOf<float> central;
    std::array<float, 3> central_rise;
    /// `outer[i][k]` is, at corner i, the sweep that is deepest at corner k.
    std::array<RowOf<float>, 8> outer;
    /// The lowest level floor that spans the cell. Nothing is left above it.
    double floor_height = std::numeric_limits<double>::infinity();
    SweepId floor_sweep = 0;
    /// If no sweep reaches the cell, there are no covers.
    bool reached = false;
    /// One sweep removes the whole cell.
    bool emptied = false;
};

/// Fills `planes` with an entry for each packet.
void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes);

/// `bundle` may be a sample of the cell's sweeps, and must hold at most 512 packets.
[[nodiscard]] Occluders choose_occluders(const Bundle& bundle,
                                         const std::vector<LowerPlanes>& planes, const Box& cell);

/// Writes the sweeps that may make surface in the cell, and returns their end. Of two that make
/// the same surface the earlier stays, so the line that a point is blamed on does not depend on
/// the shape of the tree. `kept` needs room for all of the bundle and one packet more.
SweepId* keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                      const Occluders& occluders, SweepId* kept);

}  // namespace millfield
