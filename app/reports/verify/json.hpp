#pragma once

// Findings as JSON, for the reports of `verify` and `simulate`.

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>

#include "analysis/finding.hpp"

namespace millfield {

/// `programs` is PreparedJob::programs.
[[nodiscard]] nlohmann::ordered_json findings_json(std::span<const Finding> findings,
                                                   std::span<const std::string> programs);

}  // namespace millfield
