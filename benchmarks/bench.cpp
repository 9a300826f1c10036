#include "benchmarks/bench.hpp"

#include <fmt/core.h>

#include <sstream>

#include "benchmarks/kit/workloads.hpp"
#include "core/support/stopwatch.hpp"
#include "io/text/text_file.hpp"
#include "simulation/job_source.hpp"
#include "simulation/part.hpp"

namespace millfield::bench {
namespace {

std::string program_beside_this(const char* name) {
    return std::filesystem::read_symlink("/proc/self/exe").replace_filename(name);
}

}  // namespace

const Workload mask{"Mask", write_mask};
const Workload held_mask{"Mask with holders", write_mask_with_holders};
const Workload short_mask{"Mask with short tools", write_mask_with_short_tools};
const Workload dome{"Dome", write_dome};
const Workload impeller{"Impeller", write_impeller};

Bench::Bench(const std::filesystem::path& folder, bool is_quick)
    : Results(folder), is_quick_(is_quick), jobs_(folder / "jobs") {}

std::filesystem::path Bench::job(const Workload& workload, double scale) {
    std::string name = scale == 1 ? workload.name : fmt::format("{} {}", workload.name, scale);
    for (char& letter : name)
        letter = letter == ' ' ? '-' : static_cast<char>(std::tolower(letter));
    if (!written_.contains(name))
        written_[name] = workload.write(jobs_ / name, scale * unless_quick(1.0, 0.01));
    return written_[name];
}

Baseline Bench::map_heights(const Workload& workload) {
    run_process({program_beside_this("millfield-heightmap"), job(workload)}, scratch("output"));
    Baseline map;
    std::istringstream(output()) >> map.seconds >> map.removed_mm3;
    return map;
}

double Bench::best_s(const std::function<void()>& work) const {
    double best = INFINITY;
    for (int round = 0; round < rounds(); ++round) {
        Stopwatch watch;
        work();
        best = std::min(best, watch.lap());
    }
    return best;
}

Cost Bench::run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), program_beside_this("millfield"));
    return run_process(std::move(arguments), scratch("output"));
}

Cost Bench::best_run(const std::vector<std::string>& arguments) const {
    return race([] { return Cost(); }, [&] { return run(arguments); }).second;
}

std::string Bench::output() const {
    const LargeVector<char> bytes = read_file(scratch("output"));
    return {bytes.begin(), bytes.end()};
}

PreparedJob work_of(const std::filesystem::path& job) {
    Warnings warnings;
    Progress progress;
    return prepare_job(load_job({job}, warnings), warnings, progress);
}

Workpiece part_of(const PreparedJob& work) {
    Progress progress;
    return cut_part(work, progress);
}

}  // namespace millfield::bench
