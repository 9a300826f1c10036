#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>

#include "analysis/finding.hpp"

namespace millfield {

/// `programs` is Work::programs.
[[nodiscard]] nlohmann::ordered_json findings_json(std::span<const Finding> findings,
                                                   std::span<const std::string> programs);

}  // namespace millfield
