#include "io/mesh/solid_file.hpp"

#include "core/support/text.hpp"
#include "io/mesh/stl_file.hpp"
#include "io/mesh/three_mf_file.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

Stock stock_of(const Solid& solid) {
    const auto* named = std::get_if<SolidFile>(&solid);
    if (named == nullptr) return std::get<Stock>(solid);
    const std::string name = named->file.string();
    const LargeVector<char> file = read_file(named->file);
    const std::string_view bytes(file.data(), file.size());
    if (upper(name).ends_with(".3MF")) return mesh_of_3mf(name, bytes);
    return mesh_of_stl(name, bytes, named->units);
}

}  // namespace millfield
