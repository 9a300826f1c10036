#include "nc/job/stl_file.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstring>
#include <numeric>

#include "nc/text.hpp"
#include "nc/text_file.hpp"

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

[[noreturn]] void refuse_triangles(const std::string& name) {
    throw InputError(
        {name},
        fmt::format(
            "the mesh has more than {} triangles, which is the limit; export it more coarsely",
            most_triangles));
}

/// Many binary files start with "solid" too, so only the size tells.
bool is_binary(std::string_view bytes) {
    if (bytes.size() < header_bytes) return false;
    const std::size_t needed = header_bytes + triangle_bytes * read_at<std::uint32_t>(bytes, 80);
    return bytes.size() >= needed && bytes.size() < needed + 1024;
}

std::vector<Vec3> binary_corners(const std::string& name, std::string_view bytes) {
    const std::size_t count = read_at<std::uint32_t>(bytes, 80);
    if (count > most_triangles) refuse_triangles(name);
    std::vector<Vec3> corners(3 * count);
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const auto values = read_at<std::array<float, 3>>(
            bytes, header_bytes + triangle_bytes * (i / 3) + 12 * (i % 3 + 1));
        corners[i] = {values[0], values[1], values[2]};
    }
    return corners;
}

std::string_view take_word(std::string_view& line) {
    const std::string_view word(line.begin(), std::ranges::find_if(line, is_blank));
    line = trimmed(line.substr(word.size()));
    return word;
}

std::vector<Vec3> ascii_corners(const std::string& name, std::string_view bytes) {
    if (!TextFile::is_text(bytes))
        throw InputError({name}, "this is not STL, or it is cut short; export it again");
    const TextFile file = TextFile::of_bytes(name, bytes);
    std::vector<Vec3> corners;
    std::uint32_t number = 1;
    for (std::string_view rest = file.text(); !rest.empty(); ++number) {
        std::string_view line = trimmed(take_until(rest, '\n'));
        const std::string keyword = upper(take_word(line));
        if (keyword == "ENDLOOP" && corners.size() % 3 != 0)
            throw InputError({name, number}, "the facet is not a triangle; export the mesh again");
        if (keyword != "VERTEX") continue;
        if (corners.size() == 3 * most_triangles) refuse_triangles(name);
        for (double& value : corners.emplace_back(Vec3::Zero())) {
            const std::optional<double> given = number_in(take_word(line));
            if (!given) throw InputError({name, number}, "a vertex needs three numbers; mend it");
            value = *given;
        }
    }
    return corners;
}

/// Numbers the corners so that those at the very same point share a number, that of one of them.
std::vector<std::uint32_t> welded(const std::vector<Vec3>& corners) {
    std::vector<std::uint32_t> order(corners.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t i) {
        return std::tuple(corners[i].x(), corners[i].y(), corners[i].z());
    });
    std::vector<std::uint32_t> numbers(corners.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        numbers[order[i]] =
            i > 0 && corners[order[i]] == corners[order[i - 1]] ? numbers[order[i - 1]] : order[i];
    }
    return numbers;
}

/// On a closed surface each edge is walked as often one way as the other.
void check_closed(const std::string& name, const std::vector<Vec3>& corners) {
    const std::vector<std::uint32_t> numbers = welded(corners);
    std::vector<std::tuple<std::uint32_t, std::uint32_t, int>> edges;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const std::uint32_t from = numbers[i];
        const std::uint32_t to = numbers[i % 3 == 2 ? i - 2 : i + 1];
        if (from != to)
            edges.emplace_back(std::min(from, to), std::max(from, to), from < to ? 1 : -1);
    }
    std::ranges::sort(edges);
    int balance = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const auto [low, high, way] = edges[i];
        balance += way;
        const bool more = i + 1 < edges.size() && std::get<0>(edges[i + 1]) == low &&
                          std::get<1>(edges[i + 1]) == high;
        if (more || balance == 0) continue;
        const auto shown = [&](std::uint32_t corner) {
            return fmt::format("({:g}, {:g}, {:g})", corners[corner].x(), corners[corner].y(),
                               corners[corner].z());
        };
        throw InputError(
            {name},
            fmt::format(
                "{} at the edge from {} to {}; repair the mesh, or export it again as a solid",
                balance % 2 != 0 ? "the mesh is not closed: it is open"
                                 : "two triangles face opposite ways",
                shown(low), shown(high)));
    }
}

}  // namespace

Mesh mesh_of_stl(const std::string& name, std::string_view bytes, Units units) {
    std::vector<Vec3> corners =
        is_binary(bytes) ? binary_corners(name, bytes) : ascii_corners(name, bytes);
    if (corners.empty() || corners.size() % 3 != 0)
        throw InputError({name}, "this is not STL, or it is cut short; export it again");
    for (Vec3& corner : corners) corner *= mm_per(units);
    return mesh_of_corners(name, corners);
}

Mesh mesh_of_corners(const std::string& name, const std::vector<Vec3>& corners) {
    for (const Vec3& corner : corners) {
        if ((corner.array().abs() <= coordinate_limit).all()) continue;
        throw InputError(
            {name},
            fmt::format("a vertex is not within {:g} mm of the origin; check the mesh's unit",
                        coordinate_limit));
    }
    check_closed(name, corners);
    std::vector<Triangle> triangles(corners.size() / 3);
    for (std::size_t i = 0; i < corners.size(); ++i) triangles[i / 3][i % 3] = corners[i];
    Mesh mesh(std::move(triangles));
    if (mesh.volume() < 1e-9 || fault_in(mesh))
        throw InputError({name}, "the mesh encloses nothing; export it as a solid");
    return mesh;
}

Stock stock_of(const Solid& solid) {
    const auto* named = std::get_if<SolidFile>(&solid);
    if (named == nullptr) return std::get<Stock>(solid);
    const LargeVector<char> bytes = read_file(named->file);
    return mesh_of_stl(named->file.string(), {bytes.data(), bytes.size()}, named->units);
}

}  // namespace millfield
