#pragma once

// Culling by proof. A sweep leaves a cell's list only if it cannot reach the cell, or if another
// sweep is at least as deep throughout it. So no choice made here can change the surface.

#include <limits>
#include <vector>

#include "sdf/bundle.hpp"

namespace millfield {

/// For each sweep of a packet, a plane that is nowhere above its field.
struct LowerPlanes {
    Row centre;  ///< the value at the cell's centre
    /// The change from the centre to the upper face, along each axis.
    std::array<Row, 3> rise;
};

/// A sweep that is likely to hide others in a cell.
struct Cover {
    /// Bit 0 of the index is +X, bit 1 +Y and bit 2 +Z. Nowhere in the cell is the sweep's field
    /// above the interpolation of these values.
    Row corners;
    SweepId id;
};

/// The few sweeps that all others in a cell are tested against.
struct Covers {
    /// The deepest at the centre and at each corner.
    std::array<Cover, 9> deepest;
    std::size_t count = 0;
    /// The lowest level floor that spans the cell. Nothing is left above it.
    double lid_height = std::numeric_limits<double>::infinity();
    SweepId lid = 0;
    /// One sweep removes the whole cell.
    bool emptied = false;
};

/// Fills `planes` with an entry for each packet.
void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes);

/// `bundle` may be a sample of the cell's sweeps, and must hold fewer than 8,192 packets.
[[nodiscard]] Covers choose_covers(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                                   const Box& cell);

/// Appends the sweeps that may make surface in the cell. Of two that make the same surface the
/// earlier stays, so the line that a point is blamed on does not depend on the shape of the tree.
void keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                  const Covers& covers, std::vector<SweepId>& kept);

}  // namespace millfield
