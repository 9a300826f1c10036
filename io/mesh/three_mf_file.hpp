#pragma once

// 3MF, read and written. A file is a zip archive of XML "parts". The root model part has a "build",
// which lists the objects to make. An object is a mesh or a set of components, and each component
// is another object, perhaps in another part, with a transform.

#include <functional>
#include <string>
#include <string_view>

#include "core/geometry/mesh.hpp"
#include "core/support/progress.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// All items of a 3MF file's build as one mesh, in millimetres. Throws InputError unless they are a
/// closed surface.
[[nodiscard]] Mesh mesh_of_3mf(const std::string& name, std::string_view bytes);

/// Returns the contents of the part at `path` in the archive, or throws ParseError.
using Unpack = std::function<std::string(const std::string& path)>;

/// Like `mesh_of_3mf`, with the parts from any source. Tests and fuzzers use it to bypass the zip.
[[nodiscard]] Mesh mesh_of_3mf_parts(const std::string& name, const Unpack& unpack);

/// The bytes of a 3MF file of one object. The same mesh always gives the same bytes.
[[nodiscard]] std::string three_mf_of(const TriangleMesh& mesh, Progress& progress);

}  // namespace millfield
