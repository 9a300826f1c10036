#pragma once

// Short forms of tools, materials and stock, such as "1=flat:6". The command line, the API and
// remedies use them.

#include <string>
#include <string_view>

#include "core/model/job.hpp"

namespace millfield {

/// Adds or replaces the tool of `[NUMBER=]SHAPE:DIAMETER[:SECOND][,KEY=VALUE]...`. Without a
/// number it stands for every tool that the job lacks. Throws InputError.
void add_tool(Job& job, std::string_view spec);

/// Reads a name, `KEY=VALUE`s, or both, between commas. Throws InputError.
[[nodiscard]] Material material_of_spec(std::string_view spec);

/// Reads `box:X0,Y0,Z0,X1,Y1,Z1`, `cylinder:X,Y,Z,DIAMETER,LENGTH[,AXIS]` or the name of a mesh
/// file or a saved workpiece. Throws InputError.
[[nodiscard]] Solid solid_of_spec(std::string_view spec);
/// The short form of a box or a cylinder, or else "mesh".
[[nodiscard]] std::string spec_of(const Stock& stock);

}  // namespace millfield
