#pragma once

// Guesses the stock from the toolpath, for a job that gives none.

#include "core/model/job.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// Guesses stock that surrounds all feed moves: a block of the size that the program names, or a
/// bar for work that is wrapped about an axis, or else a block on whole millimetres. Throws
/// InputError if there are no feed moves.
[[nodiscard]] Stock fit_stock(const Toolpath& path);

/// Whether neither the job nor a program says where the stock is.
[[nodiscard]] bool is_stock_a_guess(const Job& job, const Toolpath& path);

}  // namespace millfield
