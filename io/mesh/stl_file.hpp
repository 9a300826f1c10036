#pragma once

// STL, read and written. A file is a plain list of triangles, and states no unit.

#include <string>
#include <string_view>

#include "core/geometry/mesh.hpp"
#include "core/model/units.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// Reads ASCII or binary STL whose numbers are in `units`. Throws InputError, with the place,
/// unless it is a closed surface whose triangles all face the same way.
[[nodiscard]] Mesh mesh_of_stl(const std::string& name, std::string_view bytes, Units units);

/// The bytes of a binary STL file, in millimetres.
[[nodiscard]] std::string stl_of(const TriangleMesh& mesh);

}  // namespace millfield
