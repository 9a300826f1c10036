#include "io/mesh/stl_file.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstring>

#include "core/support/diagnostic.hpp"
#include "core/support/text.hpp"
#include "io/mesh/closed_mesh.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

// Binary STL is a title, a 32-bit count of triangles, and then for each triangle its normal, its
// three corners and two unused bytes. A vector is three 32-bit floats.
constexpr std::size_t title_bytes = 80;
constexpr std::size_t header_bytes = title_bytes + sizeof(std::uint32_t);
constexpr std::size_t vector_bytes = 3 * sizeof(float);
constexpr std::size_t unused_bytes = 2;
constexpr std::size_t triangle_bytes = 4 * vector_bytes + unused_bytes;
/// Some writers pad a file after its last triangle, by less than this.
constexpr std::size_t max_padding_bytes = 1024;

static_assert(std::endian::native == std::endian::little, "STL's numbers are copied as they are");

template <class T>
T read_at(std::string_view bytes, std::size_t offset) {
    T value{};
    std::memcpy(&value, bytes.data() + offset, sizeof(T));
    return value;
}

template <class T>
void append_raw(std::string& bytes, T value) {
    bytes.append(std::bit_cast<std::array<char, sizeof(T)>>(value).data(), sizeof(T));
}

void append_vector(std::string& bytes, const Eigen::Vector3f& vector) {
    append_raw(bytes, std::array{vector.x(), vector.y(), vector.z()});
}

[[noreturn]] void refuse_stl(const std::string& name) {
    throw InputError({name}, "this is not STL, or it is cut short; export it again");
}

/// Many binary files start with "solid" too, so only the size sets them apart.
bool is_binary(std::string_view bytes) {
    if (bytes.size() < header_bytes) return false;
    const std::size_t needed =
        header_bytes + triangle_bytes * read_at<std::uint32_t>(bytes, title_bytes);
    return bytes.size() >= needed && bytes.size() < needed + max_padding_bytes;
}

std::vector<Triangle> binary_triangles(const std::string& name, std::string_view bytes) {
    const std::size_t count = read_at<std::uint32_t>(bytes, title_bytes);
    if (count > max_mesh_triangles) refuse_too_many_triangles(name);
    std::vector<Triangle> triangles(count);
    for (std::size_t i = 0; i < 3 * count; ++i) {
        const auto values = read_at<std::array<float, 3>>(
            bytes, header_bytes + triangle_bytes * (i / 3) + vector_bytes * (i % 3 + 1));
        triangles[i / 3][i % 3] = {values[0], values[1], values[2]};
    }
    return triangles;
}

std::string_view take_word(std::string_view& line) {
    const std::string_view word(line.begin(), std::ranges::find_if(line, is_blank));
    line = trimmed(line.substr(word.size()));
    return word;
}

/// Only the vertices matter: the order of a triangle's corners gives its normal.
std::vector<Triangle> ascii_triangles(const std::string& name, std::string_view bytes) {
    if (!is_text(bytes)) refuse_stl(name);
    const SourceText file = decode_text(name, bytes);
    std::vector<Triangle> triangles;
    std::size_t corners = 0;
    for (std::uint32_t number = 1; number <= file.line_count(); ++number) {
        std::string_view line = trimmed(file.line(number));
        const std::string keyword = upper(take_word(line));
        if (keyword == "ENDLOOP" && corners % 3 != 0)
            throw InputError({name, number}, "the facet is not a triangle; export the mesh again");
        if (keyword != "VERTEX") continue;
        if (corners == 3 * max_mesh_triangles) refuse_too_many_triangles(name);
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

std::string stl_of(const TriangleMesh& mesh) {
    std::string bytes = fmt::format("{:{}}", "Millfield binary STL, in millimetres", title_bytes);
    bytes.reserve(header_bytes + triangle_bytes * mesh.triangles.size());
    append_raw(bytes, static_cast<std::uint32_t>(mesh.triangles.size()));
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        append_vector(bytes, area_vector(mesh.corners_of(i)).normalized().cast<float>());
        for (const std::uint32_t vertex : mesh.triangles[i])
            append_vector(bytes, mesh.vertices[vertex]);
        bytes.append(unused_bytes, '\0');
    }
    return bytes;
}

}  // namespace millfield
