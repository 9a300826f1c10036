#pragma once

// How high the uncut stock reaches above a tool's tip. Whatever is higher on the tool needs no
// search, however the tool turns. That settles the common tie in which a holder or the top of the
// flutes runs exactly along the stock's surface.

#include "core/model/stock.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

/// An upper bound on the height of any point of the stock above the tip, along the tool's axis,
/// during a sweep. `bounds` are the stock's.
[[nodiscard]] double stock_height_in(const Sweep& sweep, const Stock& stock, const Box& bounds);

}  // namespace millfield
