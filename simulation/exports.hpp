#pragma once

// The files that a part can be taken away as.

#include <cstdint>
#include <filesystem>

#include "mesh/triangle_mesh.hpp"

namespace millfield {

enum class Export : std::uint8_t { picture, stl, three_mf, workpiece };

/// By the name's extension. Throws InputError if it is none of theirs, or cannot be written.
[[nodiscard]] Export checked_export(const std::filesystem::path& file);

[[nodiscard]] constexpr bool is_mesh(Export kind) {
    return kind == Export::stl || kind == Export::three_mf;
}

[[nodiscard]] std::string mesh_file_of(Export kind, const TriangleMesh& mesh);

}  // namespace millfield
