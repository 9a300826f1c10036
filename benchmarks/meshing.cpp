// The time to mesh a finished part.

#include "benchmarks/benchmarks.hpp"
#include "core/support/stopwatch.hpp"
#include "simulation/exports.hpp"

namespace millfield::bench {

void measure_meshes(Harness& harness) {
    ResultTable table{
        "One run each, at a tolerance of 0.01 mm, without reading, cutting or writing.",
        {"Job", "Triangles", "Time (s)"}};
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const Workpiece part = finished_part_of(prepared_job_of(harness.job(*workload)));
        Progress progress;
        Stopwatch watch;
        const TriangleMesh mesh = mesh_of(part, harness.unless_quick(0.01, 1.0), progress);
        table.rows.push_back({workload->name, mesh.triangles.size(), watch.lap()});
    }
    harness.add("meshes", "Meshes", table);
}

}  // namespace millfield::bench
