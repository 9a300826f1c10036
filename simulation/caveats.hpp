#pragma once

// What a verification did not check, or had to guess. Every report takes its notes from this list.

#include <vector>

#include "simulation/verify.hpp"

namespace millfield {

/// `verdict` is complete but for its caveats.
[[nodiscard]] std::vector<Caveat> caveats_of(const PreparedJob& job, const Verdict& verdict);

}  // namespace millfield
