#pragma once

// The checks that every mesh reader makes of its triangles before they serve as a solid.

#include <string>

#include "core/geometry/mesh.hpp"

namespace millfield {

/// This bounds the memory that a file can claim.
inline constexpr std::size_t max_mesh_triangles = 5'000'000;

/// Throws the InputError for a file with more than `max_mesh_triangles`.
[[noreturn]] void refuse_too_many_triangles(const std::string& name);

/// The triangles of the file `name` as a Mesh. Throws InputError unless they are a closed surface
/// around some volume, and all face the same way.
[[nodiscard]] Mesh closed_mesh(const std::string& name, std::vector<Triangle> triangles);

}  // namespace millfield
