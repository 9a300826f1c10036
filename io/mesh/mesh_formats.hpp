#pragma once

// The table of mesh file formats, through which the rest of the tree reads and writes them.
//
// Each format has one file in this folder with its reader and its writer (stl_file.hpp,
// three_mf_file.hpp), and one row in mesh_formats.cpp. A reader hands its triangles to
// closed_mesh.hpp, which checks that they bound a solid.

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/mesh.hpp"
#include "core/model/units.hpp"
#include "core/support/progress.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

struct MeshFormat {
    /// The name that messages give, such as "STL".
    std::string_view name;
    /// The extension of its files, in lower case and with the dot.
    std::string_view extension;
    /// Whether a file states its unit of length, in which case `read` ignores `units`.
    bool states_units;
    /// Reads the `bytes` of the file `name`. Throws InputError unless they describe a solid.
    Mesh (*read)(const std::string& name, std::string_view bytes, Units units);
    /// Returns the bytes of a file, in millimetres.
    std::string (*write)(const TriangleMesh& mesh, Progress& progress);
};

[[nodiscard]] std::span<const MeshFormat> mesh_formats();

/// The format that a file's extension names, in either case. Null if it names none.
[[nodiscard]] const MeshFormat* mesh_format_of(const std::filesystem::path& file);

/// The names of all formats, as "STL or 3MF".
[[nodiscard]] std::string mesh_format_names();

/// The extensions of all formats, for messages and file dialogs.
[[nodiscard]] std::vector<std::string_view> mesh_extensions();

/// Reads a mesh file, as STL if its extension names no format. Throws InputError.
[[nodiscard]] Mesh load_mesh(const std::filesystem::path& file, Units units);

}  // namespace millfield
