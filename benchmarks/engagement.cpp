// The time of a whole `millfield engage` process, against that of the height map.

#include <fstream>

#include "benchmarks/benchmarks.hpp"

namespace millfield::bench {

void measure_engagement(Harness& harness) {
    const std::filesystem::path file = harness.scratch("zones.csv");
    std::vector<std::string> command{"engage", harness.job(dome), "-o", file, "--step",
                                     "1",      "--slice",         "0.1"};
    if (harness.is_quick()) command.insert(command.end(), {"--lines", "1:500"});
    const auto [map, cost] = harness.best_by_turns([&] { return harness.run_height_map(dome); },
                                                   [&] { return harness.run(command); });
    std::ifstream rows(file);
    const auto zones = std::count(std::istreambuf_iterator<char>(rows), {}, '\n') - 1;
    std::filesystem::remove(file);
    harness.add("engagement", "Engagement",
                {"The whole process of `millfield engage JOB -o zones.csv --step 1 --slice 0.1`.",
                 {"Job", "Zones", "Time (s)", "Ratio to the height map", "Peak memory (MB)"},
                 {{dome.name, zones, cost.seconds, cost.seconds / map.seconds, cost.peak_mb}}});
}

}  // namespace millfield::bench
