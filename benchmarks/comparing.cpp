#include <fmt/core.h>

#include <unordered_map>

#include "analysis/comparison/comparison.hpp"
#include "app/mesh_files.hpp"
#include "app/milling.hpp"
#include "app/output_file.hpp"
#include "benchmarks/benchmarks.hpp"
#include "mesh/tessellate.hpp"
#include "nc/job/job_file.hpp"
#include "nc/job/stl_file.hpp"
#include "octree/tracer.hpp"

namespace millfield::bench {
namespace {

/// The mask then has a quarter of a million triangles, before they are divided.
constexpr double design_tolerance = 0.004;

Workpiece part_of(const std::filesystem::path& job) {
    Warnings warnings;
    Progress progress;
    return mill(set_up(read_job_file(TextFile::load(job)), warnings, progress), progress);
}

/// Divides each triangle into four. The new vertices are moved on to the part's surface, so that
/// the four do not share a plane.
TriangleMesh quartered(const TriangleMesh& coarse, const Workpiece& part) {
    TriangleMesh fine{coarse.vertices, {}};
    std::unordered_map<std::uint64_t, std::uint32_t> middles;
    Tracer tracer(part);
    for (std::size_t i = 0; i < coarse.triangles.size(); ++i) {
        const Triangle triangle = coarse.corners_of(i);
        const Vec3 normal = area_vector(triangle).normalized();
        const auto middle_after = [&](std::size_t corner) {
            const std::size_t next = (corner + 1) % 3;
            const auto [low, high] =
                std::minmax(coarse.triangles[i][corner], coarse.triangles[i][next]);
            const auto [entry, is_new] =
                middles.try_emplace(std::uint64_t{low} << 32U | high, fine.vertices.size());
            if (!is_new) return entry->second;
            const Vec3 middle = (triangle[corner] + triangle[next]) / 2;
            const std::optional<Hit> hit = tracer.first_hit(
                {middle + design_tolerance * normal, -normal}, 2 * design_tolerance);
            fine.vertices.emplace_back(
                (hit && hit->distance > 0 ? hit->point : middle).cast<float>());
            return entry->second;
        };
        const auto [a, b, c] = coarse.triangles[i];
        const std::array<std::uint32_t, 3> m{middle_after(0), middle_after(1), middle_after(2)};
        fine.triangles.insert(fine.triangles.end(),
                              {{a, m[0], m[2]}, {b, m[1], m[0]}, {c, m[2], m[1]}, m});
    }
    return fine;
}

std::filesystem::path design_beside(const std::filesystem::path& job) {
    return job.parent_path() / "design.stl";
}

}  // namespace

void write_design(const std::filesystem::path& job) {
    const Workpiece part = part_of(job);
    Progress progress;
    const TriangleMesh design = quartered(tessellate(part, design_tolerance, progress), part);
    write_file(design_beside(job), stl_of(design));
    fmt::print("{}: {} triangles\n", design_beside(job).string(), design.triangles.size());
}

void time_comparison(const std::filesystem::path& job) {
    Stopwatch watch;
    const Workpiece part = part_of(job);
    fmt::print("Reading and cutting: {:.2f} s\n", watch.lap());
    const auto design =
        std::get<Mesh>(stock_of(SolidFile{"mesh", design_beside(job), Units::mm, {}}));
    fmt::print("Reading {} triangles: {:.2f} s\n", design.triangle_count(), watch.lap());
    const auto report = [&](const char* name, const Mesh& mesh, double tolerance) {
        Progress progress;
        watch.lap();
        const std::vector<Finding> found = compare(part, mesh, tolerance, progress).findings;
        fmt::print("{} at {} mm: {:.2f} s, {} regions\n", name, tolerance, watch.lap(),
                   found.size());
    };
    for (const double tolerance : {0.05, 0.01, 0.002}) report("Comparing", design, tolerance);
    std::vector<Triangle> lowered = design.triangles();
    for (Triangle& triangle : lowered) {
        for (Vec3& corner : triangle) corner.z() -= 0.2;
    }
    report("With the design 0.2 mm lower,", Mesh(std::move(lowered)), 0.01);
}

}  // namespace millfield::bench
