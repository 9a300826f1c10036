#pragma once

#include <string>
#include <string_view>

#include "core/model/job.hpp"

namespace millfield {

/// Reads ASCII or binary STL. Throws InputError, with the place, unless it is a closed surface
/// whose triangles all face the same way.
[[nodiscard]] Mesh mesh_of_stl(const std::string& name, std::string_view bytes, Units units);

}  // namespace millfield
