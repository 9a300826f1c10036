#pragma once

// The keys that job files and the command line share.

#include <string_view>
#include <vector>

#include "core/model/tool.hpp"

namespace millfield {

/// The keys of a tool that hold one number.
[[nodiscard]] std::vector<std::string_view> tool_number_keys();
/// Returns false for a key that is not among them.
bool set_tool_key(Tool& tool, std::string_view key, double value);
/// Nothing for a length that the tool does not state, or a key that is not among them.
[[nodiscard]] std::optional<double> tool_key(const Tool& tool, std::string_view key);

/// The keys of a material that hold one coefficient.
[[nodiscard]] std::vector<std::string_view> material_number_keys();

}  // namespace millfield
