#pragma once

// The numeric keys of tools and materials, which job files, short forms and the viewer share.

#include <string_view>
#include <vector>

#include "core/model/tool.hpp"

namespace millfield {

/// The keys of a tool that hold one number.
[[nodiscard]] std::vector<std::string_view> tool_number_keys();
/// Sets the number that `key` names. Returns false if it is not one of `tool_number_keys`.
bool set_tool_key(Tool& tool, std::string_view key, double value);
/// The number that `key` names. Nothing for an unknown key, or a length that the tool does not
/// state.
[[nodiscard]] std::optional<double> tool_key(const Tool& tool, std::string_view key);

/// The keys of a material that hold one coefficient.
[[nodiscard]] std::vector<std::string_view> material_number_keys();

}  // namespace millfield
