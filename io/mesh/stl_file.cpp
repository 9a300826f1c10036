#include "io/mesh/stl_file.hpp"

#include <bit>
#include <cstring>

#include "core/support/text.hpp"
#include "io/mesh/closed_mesh.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

constexpr std::size_t header_bytes = 84;
constexpr std::size_t triangle_bytes = 50;

static_assert(std::endian::native == std::endian::little, "STL's numbers are copied as they are");

template <class T>
T read_at(std::string_view bytes, std::size_t offset) {
    T value{};
    std::memcpy(&value, bytes.data() + offset, sizeof(T));
    return value;
}

[[noreturn]] void refuse_stl(const std::string& name) {
    throw InputError({name}, "this is not STL, or it is cut short; export it again");
}

/// Many binary files start with "solid" too, so only the size tells.
bool is_binary(std::string_view bytes) {
    if (bytes.size() < header_bytes) return false;
    const std::size_t needed = header_bytes + triangle_bytes * read_at<std::uint32_t>(bytes, 80);
    return bytes.size() >= needed && bytes.size() < needed + 1024;
}

std::vector<Triangle> binary_triangles(const std::string& name, std::string_view bytes) {
    const std::size_t count = read_at<std::uint32_t>(bytes, 80);
    if (count > most_triangles) refuse_triangles(name);
    std::vector<Triangle> triangles(count);
    for (std::size_t i = 0; i < 3 * count; ++i) {
        const auto values = read_at<std::array<float, 3>>(
            bytes, header_bytes + triangle_bytes * (i / 3) + 12 * (i % 3 + 1));
        triangles[i / 3][i % 3] = {values[0], values[1], values[2]};
    }
    return triangles;
}

std::string_view take_word(std::string_view& line) {
    const std::string_view word(line.begin(), std::ranges::find_if(line, is_blank));
    line = trimmed(line.substr(word.size()));
    return word;
}

std::vector<Triangle> ascii_triangles(const std::string& name, std::string_view bytes) {
    if (!is_text(bytes)) refuse_stl(name);
    const SourceText file = decode_text(name, bytes);
    std::vector<Triangle> triangles;
    std::size_t corners = 0;
    std::uint32_t number = 1;
    for (std::string_view rest = file.text(); !rest.empty(); ++number) {
        std::string_view line = trimmed(take_until(rest, '\n'));
        const std::string keyword = upper(take_word(line));
        if (keyword == "ENDLOOP" && corners % 3 != 0)
            throw InputError({name, number}, "the facet is not a triangle; export the mesh again");
        if (keyword != "VERTEX") continue;
        if (corners == 3 * most_triangles) refuse_triangles(name);
        if (corners % 3 == 0) triangles.push_back({Vec3::Zero(), Vec3::Zero(), Vec3::Zero()});
        for (double& value : triangles.back()[corners++ % 3]) {
            const std::optional<double> given = parse_number(take_word(line));
            if (!given) throw InputError({name, number}, "a vertex needs three numbers; mend it");
            value = *given;
        }
    }
    if (corners % 3 != 0) refuse_stl(name);
    return triangles;
}

}  // namespace

Mesh mesh_of_stl(const std::string& name, std::string_view bytes, Units units) {
    std::vector<Triangle> triangles =
        is_binary(bytes) ? binary_triangles(name, bytes) : ascii_triangles(name, bytes);
    if (triangles.empty()) refuse_stl(name);
    for (Triangle& triangle : triangles) {
        for (Vec3& corner : triangle) corner *= mm_per(units);
    }
    return closed_mesh(name, std::move(triangles));
}

}  // namespace millfield
