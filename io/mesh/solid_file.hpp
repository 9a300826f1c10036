#pragma once

#include "core/model/job.hpp"

namespace millfield {

/// Throws InputError if its file cannot be used. A saved workpiece is more than a Stock, and
/// mfw::load reads it.
[[nodiscard]] Stock stock_of(const Solid& solid);

}  // namespace millfield
