#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "benchmarks/brep/tables.hpp"
#include "benchmarks/brep/threads.hpp"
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

/// A new folder inside another, for as long as this lives.
class Scratch {
public:
    explicit Scratch(const fs::path& parent) : path_(parent / "scratch-XXXXXX") {
        if (mkdtemp(path_.data()) == nullptr)
            throw std::system_error(errno, std::generic_category(), parent.string());
    }
    ~Scratch() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] fs::path path() const { return path_; }

private:
    std::string path_;
};

bool we_lost_a_dispute(const Attempt& attempt) {
    std::size_t lost = 0;
    for (const auto& [index, milestone] : attempt.milestones) {
        for (const SolidCheck& check : milestone.solid.records)
            lost += check.point_disputes.ours_wrong + check.volume_disputes.ours_wrong;
        for (const SectionCheck& check : milestone.sections.records)
            lost += check.disputes.ours_wrong;
    }
    return lost > 0;
}

int compare_kernels(const Request& request) {
    const bench::Results results(request.folder);
    const Scratch scratch(request.folder);
    std::vector<Event> events;
    // This process forks, so it must start no thread.
    with_threads(1, [&] { events = make_events(scratch.path()); });
    if (!request.job.empty())
        std::erase_if(events, [&](const Event& event) { return event.name != request.job; });
    if (request.parallel) {
        results.add("brep-parallel", "Open CASCADE's parallel mode",
                    parallel_gain(events, request.limit_s, scratch.path()));
        return 0;
    }
    bool lost = false;
    for (const Event& event : events) {
        const Contest contest = hold_contest(event, request.limit_s, scratch.path());
        publish(event.name, contest, results);
        lost = lost || we_lost_a_dispute(contest.final) ||
               std::ranges::any_of(contest.heats, we_lost_a_dispute);
    }
    return lost ? 1 : 0;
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
