#pragma once

// Tools, materials and stock in a few characters, as on the command line.

#include <string>
#include <string_view>
#include <vector>

#include "core/job.hpp"

namespace millfield {

/// The keys of a tool that hold one number.
[[nodiscard]] std::vector<std::string_view> tool_number_keys();
/// Returns false for a key that is not among them.
bool set_tool_key(Tool& tool, std::string_view key, double value);
/// Nothing for a length that the tool does not state, or a key that is not among them.
[[nodiscard]] std::optional<double> tool_key(const Tool& tool, std::string_view key);

/// Adds or replaces the tool of `[NUMBER=]SHAPE:DIAMETER[:SECOND][,KEY=VALUE]...`. Without a
/// number it stands for every tool that the job lacks. Throws InputError.
void add_tool(Job& job, std::string_view spec);

/// The keys of a material that hold one coefficient.
[[nodiscard]] std::vector<std::string_view> material_number_keys();

/// Reads a name, `KEY=VALUE`s, or both, between commas. Throws InputError.
[[nodiscard]] Material material_of_spec(std::string_view spec);

/// Reads `box:X0,Y0,Z0,X1,Y1,Z1`, `cylinder:X,Y,Z,DIAMETER,LENGTH[,AXIS]` or the name of a mesh
/// file or a saved workpiece. Throws InputError.
[[nodiscard]] Solid solid_of_spec(std::string_view spec);
[[nodiscard]] std::string spec_of(const Stock& stock);

}  // namespace millfield
