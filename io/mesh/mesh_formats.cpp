#include "io/mesh/mesh_formats.hpp"

#include <algorithm>
#include <array>

#include "core/support/text.hpp"
#include "io/mesh/stl_file.hpp"
#include "io/mesh/three_mf_file.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

/// The first is the default.
constexpr std::array all_formats = {
    MeshFormat{"STL", ".stl", false, mesh_of_stl,
               [](const TriangleMesh& mesh, Progress& /*progress*/) { return stl_of(mesh); }},
    MeshFormat{"3MF", ".3mf", true,
               [](const std::string& name, std::string_view bytes, Units /*units*/) {
                   return mesh_of_3mf(name, bytes);
               },
               three_mf_of},
};

}  // namespace

std::span<const MeshFormat> mesh_formats() {
    return all_formats;
}

const MeshFormat* mesh_format_of(const std::filesystem::path& file) {
    const std::string name = upper(file.string());
    const auto* found = std::ranges::find_if(all_formats, [&](const MeshFormat& format) {
        return name.ends_with(upper(format.extension));
    });
    return found != all_formats.end() ? found : nullptr;
}

std::string mesh_format_names() {
    std::string names;
    for (const MeshFormat& format : all_formats) {
        if (!names.empty()) names += &format == &all_formats.back() ? " or " : ", ";
        names += format.name;
    }
    return names;
}

std::vector<std::string_view> mesh_extensions() {
    std::vector<std::string_view> extensions(all_formats.size());
    std::ranges::transform(all_formats, extensions.begin(), &MeshFormat::extension);
    return extensions;
}

Mesh load_mesh(const std::filesystem::path& file, Units units) {
    const MeshFormat* named = mesh_format_of(file);
    const MeshFormat& format = named != nullptr ? *named : all_formats.front();
    const LargeVector<char> bytes = read_file(file);
    return format.read(file.string(), {bytes.data(), bytes.size()}, units);
}

}  // namespace millfield
