#include "simulation/exports.hpp"

#include "core/support/diagnostic.hpp"
#include "core/support/text.hpp"
#include "io/mesh/stl_file.hpp"
#include "io/mesh/three_mf_file.hpp"
#include "io/output_file.hpp"

namespace millfield {

Export checked_export(const std::filesystem::path& file) {
    constexpr std::array<std::string_view, 4> extensions = {".PNG", ".STL", ".3MF", ".MFW"};
    const auto* found = std::ranges::find(extensions, upper(file.extension().string()));
    if (found == extensions.end()) {
        throw InputError(
            {file.string()},
            "this kind of file cannot be written; end the name in .png, .stl, .3mf or .mfw");
    }
    check_writable(file);
    return static_cast<Export>(found - extensions.begin());
}

std::string mesh_file_of(Export kind, const TriangleMesh& mesh) {
    return kind == Export::stl ? stl_of(mesh) : three_mf_of(mesh);
}

}  // namespace millfield
