#pragma once

// What a toolpath needs before it can be cut: a definition of each tool, and stock.

#include "core/model/job.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// Throws InputError if a feed move uses a tool that nothing defines. A rapid needs no tool, and
/// without one it cuts nothing.
void require_tools(const Toolpath& path);

/// Guesses stock that surrounds all feed moves: a block of the size that the program names, or a
/// bar for work that is wrapped about an axis, or else a block on whole millimetres. Throws
/// InputError if there are no feed moves.
[[nodiscard]] Stock fit_stock(const Toolpath& path);

/// Whether neither the job nor a program says where the stock is.
[[nodiscard]] bool is_stock_a_guess(const Job& job, const Toolpath& path);

}  // namespace millfield
