#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/geometry/mesh.hpp"

namespace millfield {

/// All items of a 3MF file's build, in millimetres. Throws InputError unless they are a closed
/// surface.
[[nodiscard]] Mesh mesh_of_3mf(const std::string& name, std::string_view bytes);

/// Gives the contents of a file of the archive, or throws ParseError.
using Unpack = std::function<std::string(const std::string& path)>;

/// The same for an archive that is open.
[[nodiscard]] Mesh mesh_of_3mf_parts(const std::string& name, const Unpack& unpack);

}  // namespace millfield
