#pragma once

#include "analysis/engagement/band_circle.hpp"

namespace millfield {

/// Removes the angles at which the ring is outside the stock, or on one of its faces.
void keep_in_stock(Arcs& arcs, const Ring& ring, const Stock& stock, const Box& bounds);

}  // namespace millfield
