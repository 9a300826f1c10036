#include "benchmarks/parts.hpp"
#include "core/support/stopwatch.hpp"
#include "mesh/tessellate.hpp"

namespace millfield::bench {

void measure_meshes(Bench& bench) {
    Sheet sheet{"One run each, at a tolerance of 0.01 mm, without reading, cutting or writing.",
                {"Job", "Triangles", "Time (s)"}};
    for (const Workload* workload : {&mask, &dome, &impeller}) {
        const Workpiece part = part_of(work_of(bench.job(*workload)));
        Progress progress;
        Stopwatch watch;
        const TriangleMesh mesh = tessellate(part, bench.unless_quick(0.01, 1.0), progress);
        sheet.rows.push_back({workload->name, mesh.triangles.size(), watch.lap()});
    }
    bench.add("meshes", "Meshes", sheet);
}

}  // namespace millfield::bench
