#include <fstream>

#include "benchmarks/parts.hpp"

namespace millfield::bench {

void measure_engagement(Bench& bench) {
    const std::filesystem::path file = bench.scratch("zones.csv");
    std::vector<std::string> command{"engage", bench.job(dome), "-o", file, "--step",
                                     "1",      "--slice",       "0.1"};
    if (bench.is_quick()) command.insert(command.end(), {"--lines", "1:500"});
    const auto [map, cost] =
        bench.race([&] { return bench.map_heights(dome); }, [&] { return bench.run(command); });
    std::ifstream rows(file);
    const auto zones = std::count(std::istreambuf_iterator<char>(rows), {}, '\n') - 1;
    std::filesystem::remove(file);
    bench.add("engagement", "Engagement",
              {"The whole process of `millfield engage JOB -o zones.csv --step 1 --slice 0.1`.",
               {"Job", "Zones", "Time (s)", "Ratio to the height map", "Peak memory (MB)"},
               {{dome.name, zones, cost.seconds, cost.seconds / map.seconds, cost.peak_mb}}});
}

}  // namespace millfield::bench
