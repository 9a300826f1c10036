// The whole process of verifying a job, against that of simulating it.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "benchmarks/design.hpp"
#include "benchmarks/parts.hpp"
#include "io/mesh/stl_file.hpp"
#include "io/output_file.hpp"

namespace millfield::bench {
namespace {

struct Verified {
    double seconds;
    std::size_t findings;
    double comparison_s;
};

/// Races `verify` with `simulate`, which comes first.
std::pair<Cost, Verified> race_verify(Bench& bench, const Workload& workload,
                                      std::vector<std::string> command = {}) {
    const std::string job = bench.job(workload);
    command.insert(command.begin(), {"verify", job, "--json"});
    const auto verify = [&] {
        const double seconds = bench.run(command).seconds;
        const auto report = nlohmann::json::parse(bench.output());
        return Verified{seconds, report.at("findings").size(),
                        report.at("seconds").at("comparison")};
    };
    return bench.race([&] { return bench.run({"simulate", job}); }, verify);
}

/// Writes the design, and a copy that lies 0.2 mm lower. Returns the number of triangles.
std::size_t write_designs(Bench& bench) {
    TriangleMesh design =
        design_of(part_of(work_of(bench.job(mask))), bench.unless_quick(0.004, 1.0));
    write_file(bench.scratch("design.stl"), stl_of(design), {});
    for (auto& vertex : design.vertices) vertex.z() -= 0.2F;
    write_file(bench.scratch("lowered.stl"), stl_of(design), {});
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
        const auto [simulate, verify] = race_verify(bench, *workload);
        sheet.rows.push_back({workload->name, verify.findings, verify.seconds, simulate.seconds,
                              verify.seconds / simulate.seconds});
    }
    bench.add("collisions", "Collisions", sheet);
}

void measure_comparison(Bench& bench) {
    Sheet sheet{
        fmt::format(
            "The whole process of `millfield verify JOB --part FILE --tolerance MM --json` on the "
            "mask, which also reads the design, cuts, and looks for collisions; and its comparison "
            "alone. Ratios are to the whole process of `simulate`. The design is a mesh of the "
            "finished part with {} triangles.",
            Entry(write_designs(bench)).shown),
        {"Design", "Tolerance (mm)", "Findings", "Whole (s)", "Whole, ratio", "Comparison (s)",
         "Comparison, ratio"}};
    for (const auto& [name, file, tolerance] :
         bench.unless_quick<std::vector<DesignTrial>>({{"As cut", "design.stl", "0.05"},
                                                       {"As cut", "design.stl", "0.01"},
                                                       {"0.2 mm lower", "lowered.stl", "0.01"}},
                                                      {{"As cut", "design.stl", "2"}})) {
        const auto [simulate, verify] =
            race_verify(bench, mask, {"--part", bench.scratch(file), "--tolerance", tolerance});
        sheet.rows.push_back({name, tolerance, verify.findings, verify.seconds,
                              verify.seconds / simulate.seconds, verify.comparison_s,
                              verify.comparison_s / simulate.seconds});
    }
    bench.add("comparison", "Comparison", sheet);
}

}  // namespace millfield::bench
