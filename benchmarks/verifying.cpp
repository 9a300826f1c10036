// The whole process of verifying a job, against that of simulating it.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/mesh_files.hpp"
#include "app/output_file.hpp"
#include "benchmarks/design.hpp"
#include "benchmarks/parts.hpp"

namespace millfield::bench {
namespace {

std::size_t findings_in(const std::string& json) {
    return nlohmann::json::parse(json).at("findings").size();
}

/// Writes the design, and a copy that lies 0.2 mm lower. Returns the number of triangles.
std::size_t write_designs(Bench& bench) {
    TriangleMesh design =
        design_of(part_of(work_of(bench.job(mask))), bench.unless_quick(0.004, 1.0));
    write_file(bench.scratch("design.stl"), stl_of(design));
    for (auto& vertex : design.vertices) vertex.z() -= 0.2F;
    write_file(bench.scratch("lowered.stl"), stl_of(design));
    return design.triangles.size();
}

struct DesignTrial {
    const char* name;
    const char* file;
    const char* tolerance;
};

}  // namespace

void measure_collisions(Bench& bench) {
    Sheet sheet{
        "The whole processes of `millfield verify JOB --json` and `millfield simulate JOB`. With "
        "holders, each tool stands 45 mm out of one of Ø30. Short tools stand 30 mm out, which "
        "is too little.",
        {"Job", "Findings", "`verify` (s)", "`simulate` (s)", "Ratio"}};
    for (const Workload* workload : {&mask, &held_mask, &short_mask}) {
        const double simulate_s = bench.best_run({"simulate", bench.job(*workload)}).seconds;
        const double verify_s = bench.best_run({"verify", bench.job(*workload), "--json"}).seconds;
        sheet.rows.push_back({workload->name, findings_in(bench.output()), verify_s, simulate_s,
                              verify_s / simulate_s});
    }
    bench.add("collisions", "Collisions", sheet);
}

void measure_comparison(Bench& bench) {
    Sheet sheet{
        fmt::format(
            "One run each of the whole process of `millfield verify JOB --part FILE --tolerance MM "
            "--json` on the mask, which looks for collisions too. The design is a mesh of the "
            "finished part with {} triangles.",
            Entry(write_designs(bench)).shown),
        {"Design", "Tolerance (mm)", "Findings", "Time (s)", "Ratio to `simulate`"}};
    const double simulate_s = bench.best_run({"simulate", bench.job(mask)}).seconds;
    for (const auto& [name, file, tolerance] :
         bench.unless_quick<std::vector<DesignTrial>>({{"As cut", "design.stl", "0.05"},
                                                       {"As cut", "design.stl", "0.01"},
                                                       {"0.2 mm lower", "lowered.stl", "0.01"}},
                                                      {{"As cut", "design.stl", "2"}})) {
        const double seconds = bench
                                   .run({"verify", bench.job(mask), "--part", bench.scratch(file),
                                         "--tolerance", tolerance, "--json"})
                                   .seconds;
        sheet.rows.push_back(
            {name, tolerance, findings_in(bench.output()), seconds, seconds / simulate_s});
    }
    bench.add("comparison", "Comparison", sheet);
}

}  // namespace millfield::bench
