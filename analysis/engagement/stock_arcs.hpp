#pragma once

// Clipping the arcs of a circle to the uncut stock.

#include "analysis/engagement/band_circle.hpp"

namespace millfield {

/// Removes the angles at which the circle is outside the stock or on one of its faces. `bounds` are
/// the stock's.
void keep_in_stock(Arcs& arcs, const BandCircle& circle, const Stock& stock, const Box& bounds);

}  // namespace millfield
