// millfield-brep: cuts the same moves with Millfield and with Open CASCADE, and compares their cost
// and their results.

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "benchmarks/brep/parallel_mode.hpp"
#include "benchmarks/brep/tables.hpp"
#include "core/support/parallel.hpp"

namespace millfield::brep {
namespace {

namespace fs = std::filesystem;

constexpr double quick_limit_s = 10;

struct Request {
    std::string folder;
    double limit_s = 300;
    std::string job;
    bool parallel = false;
};

/// A temporary folder inside `parent`, which is removed on destruction.
class ScratchFolder {
public:
    explicit ScratchFolder(const fs::path& parent) : path_(parent / "scratch-XXXXXX") {
        if (mkdtemp(path_.data()) == nullptr)
            throw std::system_error(errno, std::generic_category(), parent.string());
    }
    ~ScratchFolder() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    [[nodiscard]] fs::path path() const { return path_; }

private:
    std::string path_;
};

bool is_millfield_wrong(const MethodRun& run) {
    std::size_t wrong = 0;
    for (const auto& [index, checked] : run.solids) {
        for (const SolidCheck& check : checked.solid.records)
            wrong += check.point_disagreements.ours_wrong + check.volume_disagreements.ours_wrong;
        for (const SectionCheck& check : checked.sections.records)
            wrong += check.disagreements.ours_wrong;
    }
    return wrong > 0;
}

/// Returns the exit status, which is 1 if brute force has found Millfield wrong.
int compare_kernels(const Request& request) {
    const bench::ResultWriter results(request.folder);
    const ScratchFolder scratch(request.folder);
    std::vector<ComparedJob> jobs;
    // This process forks, so it must start no thread.
    with_threads(1, [&] { jobs = make_compared_jobs(scratch.path()); });
    if (!request.job.empty())
        std::erase_if(jobs, [&](const ComparedJob& job) { return job.name != request.job; });
    if (request.parallel) {
        results.add("brep-parallel", "Open CASCADE's parallel mode",
                    parallel_gain(jobs, request.limit_s, scratch.path()));
        return 0;
    }
    bool wrong = false;
    for (const ComparedJob& job : jobs) {
        const MethodSearch search = search_methods(job, request.limit_s, scratch.path());
        write_results(job.name, search, results);
        wrong = wrong || is_millfield_wrong(search.best) ||
                std::ranges::any_of(search.others, is_millfield_wrong);
    }
    return wrong ? 1 : 0;
}

}  // namespace
}  // namespace millfield::brep

int main(int argc, char** argv) try {
    using namespace millfield::brep;
    CLI::App app("Cuts the same moves with Millfield and Open CASCADE, and compares them.");
    Request request;
    app.add_option("FOLDER", request.folder, "Where tables and plots go")->required();
    bool quick = false;
    app.add_flag("--quick", quick, "A limit of 10 s, unless one is given");
    const CLI::Option* limit =
        app.add_option("--limit", request.limit_s, "CPU seconds for the longest run [300]")
            ->check(CLI::Range(1, 86'400));
    app.add_option("--job", request.job, "Only this job")
        ->check(CLI::IsMember({"pocket", "finish", "helix"}));
    app.add_flag("--parallel", request.parallel, "Measure only what its parallel mode gains");
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    if (quick && !*limit) request.limit_s = quick_limit_s;
    return compare_kernels(request);
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
