#pragma once

// Clipping the arcs of a circle to the uncut stock.

#include "analysis/engagement/band_circle.hpp"

namespace millfield {

/// Removes the angles at which the circle is outside the stock or on one of its faces. `bounds` are
/// the stock's, and of a mesh only they count here.
void keep_in_stock(Arcs& arcs, const BandCircle& circle, const Stock& stock, const Box& bounds);

/// Removes the angles at which the circle is outside a mesh. It costs less for shorter arcs.
void keep_in_mesh(Arcs& arcs, const BandCircle& circle, const Mesh& mesh);

}  // namespace millfield
