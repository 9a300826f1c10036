#pragma once

#include <string>

#include "core/geometry/mesh.hpp"

namespace millfield {

inline constexpr std::size_t max_mesh_triangles = 5'000'000;

/// Throws the InputError for a file with more than `most_triangles`.
[[noreturn]] void refuse_too_many_triangles(const std::string& name);

/// Throws InputError unless the triangles of the file `name` are a closed surface, and all face the
/// same way.
[[nodiscard]] Mesh closed_mesh(const std::string& name, std::vector<Triangle> triangles);

}  // namespace millfield
