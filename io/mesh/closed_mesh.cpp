#include "io/mesh/closed_mesh.hpp"

#include <fmt/core.h>

#include <bit>
#include <numeric>

#include "core/model/stock.hpp"

namespace millfield {
namespace {

/// In mm³. A flat or doubled surface has no more volume than this, which comes from rounding.
constexpr double min_volume_mm3 = 1e-9;

/// Mixes bits by multiplying with 2^64 over the golden ratio, as in Fibonacci hashing.
std::uint64_t mix_bits(std::uint64_t bits) {
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
    return bits ^ bits >> 32U;
}

std::uint64_t hash_of(const Vec3& corner) {
    std::uint64_t hash = 0;
    // Adding zero makes -0 and 0 the same.
    for (const double value : corner)
        hash = mix_bits(hash + 1 + std::bit_cast<std::uint64_t>(value + 0.0));
    return hash;
}

/// On a closed surface, the triangles run along each edge as often in one direction as in the
/// other. So hashes of the edges that change sign with the direction add up to zero, which needs no
/// sorting. On an open surface they do so only once in 2^64 times.
bool is_closed(const std::vector<Triangle>& triangles) {
    const auto edge = [](std::uint64_t from, std::uint64_t to) {
        return mix_bits(from + 3 * to) - mix_bits(to + 3 * from);
    };
    std::uint64_t sum = 0;
    for (const Triangle& triangle : triangles) {
        const std::uint64_t a = hash_of(triangle[0]);
        const std::uint64_t b = hash_of(triangle[1]);
        const std::uint64_t c = hash_of(triangle[2]);
        sum += edge(a, b) + edge(b, c) + edge(c, a);
    }
    return sum == 0;
}

/// Gives each corner a number, which it shares with all corners at exactly the same point. The
/// number is the index of one of them.
std::vector<std::uint32_t> weld_corners(const std::vector<Vec3>& corners) {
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

/// Throws an InputError that names an edge which the triangles run along more often in one
/// direction than in the other.
void refuse_open_edge(const std::string& name, const std::vector<Vec3>& corners) {
    const std::vector<std::uint32_t> numbers = weld_corners(corners);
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
        const auto [low, high, direction] = edges[i];
        balance += direction;
        const bool has_more = i + 1 < edges.size() && std::get<0>(edges[i + 1]) == low &&
                              std::get<1>(edges[i + 1]) == high;
        if (has_more || balance == 0) continue;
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

void refuse_too_many_triangles(const std::string& name) {
    throw InputError(
        {name},
        fmt::format(
            "the mesh has more than {} triangles, which is the limit; export it more coarsely",
            max_mesh_triangles));
}

Mesh closed_mesh(const std::string& name, std::vector<Triangle> triangles) {
    const auto is_near = [](const Vec3& corner) {
        return (corner.array().abs() <= coordinate_limit).all();
    };
    for (const Triangle& triangle : triangles) {
        if (std::ranges::all_of(triangle, is_near)) continue;
        throw InputError(
            {name},
            fmt::format("a vertex is not within {:g} mm of the origin; check the mesh's unit",
                        coordinate_limit));
    }
    if (!is_closed(triangles)) {
        std::vector<Vec3> corners;
        for (const Triangle& triangle : triangles)
            corners.insert(corners.end(), triangle.begin(), triangle.end());
        refuse_open_edge(name, corners);
    }
    Mesh mesh(std::move(triangles));
    if (mesh.volume() < min_volume_mm3 || validate(mesh))
        throw InputError({name}, "the mesh encloses nothing; export it as a solid");
    return mesh;
}

}  // namespace millfield
