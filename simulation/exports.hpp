#pragma once

// Exporting a part: as a mesh, as a saved workpiece, or in files whose extensions choose the
// format. The formats themselves are in io/.

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "mesh/triangle_mesh.hpp"
#include "simulation/pictures.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// How far a mesh may be from the part unless the caller says otherwise, in mm.
inline constexpr double default_mesh_tolerance = 0.01;

/// A closed mesh that is within `tolerance` of the part. Throws InputError if that is too fine.
[[nodiscard]] TriangleMesh mesh_of(const Workpiece& part, double tolerance, Progress& progress);

/// The bytes of a .mfw file that holds the job after its first `moves` moves.
[[nodiscard]] std::string saved_workpiece_of(const PreparedJob& job, std::size_t moves);

enum class ExportKind : std::uint8_t { picture, mesh, workpiece };

/// Goes by the extension. Throws InputError if that is of no format that can be written.
[[nodiscard]] ExportKind export_kind_of(const std::filesystem::path& file);

struct ExportRequest {
    std::vector<std::filesystem::path> files{};
    PictureRequest picture{};
    double mesh_tolerance = default_mesh_tolerance;
    /// How many moves the part has had, for a saved workpiece. None means all.
    std::optional<std::size_t> moves{};
};

/// What an export has cost.
struct ExportStatistics {
    /// It is 0 if no mesh was asked for.
    std::size_t triangles = 0;
    double mesh_s = 0;
    double render_s = 0;
    double antialias_s = 0;
    double write_s = 0;
};

/// Throws InputError unless each file is of a known kind, can be written, and is none of the job's
/// inputs. Call it before the job is cut, which may take long.
void check_exports(const Job& job, const ExportRequest& request);

/// Writes the files. The picture and the mesh are made once, however many files hold them.
ExportStatistics export_part(const PreparedJob& job, const Workpiece& part,
                             const ExportRequest& request, Progress& progress);

}  // namespace millfield
