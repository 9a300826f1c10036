#pragma once

#include <string>

#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// The bytes of a binary STL file, in millimetres.
[[nodiscard]] std::string stl_of(const TriangleMesh& mesh);

/// The bytes of a 3MF file. They hold no date, so the same mesh always gives the same file.
[[nodiscard]] std::string three_mf_of(const TriangleMesh& mesh);

}  // namespace millfield
