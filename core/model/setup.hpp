#pragma once

// What a toolpath needs before it can be cut.

#include "core/model/job.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// Throws InputError if the toolpath feeds with a tool that nothing defines. Rapids need none, and
/// then cut nothing.
void require_tools(const Toolpath& path);

/// Stock around all feed moves: a bar for work that is wrapped about an axis, and else a block on
/// whole millimetres, or of the size that the program names. Throws InputError if there are no
/// feed moves.
[[nodiscard]] Stock fit_stock(const Toolpath& path);

/// Whether neither the job nor a program says where the stock is.
[[nodiscard]] bool is_stock_a_guess(const Job& job, const Toolpath& path);

}  // namespace millfield
