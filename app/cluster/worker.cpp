#include "app/cluster/worker.hpp"

#include <sstream>

#include "app/cli/command_line.hpp"
#include "core/support/parallel.hpp"

namespace millfield::cluster {
namespace {

void compute_shards(const Communicator& communicator, const Report& report,
                    const Progress& progress) {
    for (Message order = communicator.receive(coordinator_rank); order.kind == MessageKind::shard;
         order = communicator.receive(coordinator_rank)) {
        const std::size_t shard = std::stoull(order.texts.at(0));
        communicator.send(coordinator_rank, {MessageKind::texts, report.fill(shard, progress)});
    }
}

/// An error is the last thing that a command prints.
std::string last_line_of(std::string text) {
    while (text.ends_with('\n')) text.pop_back();
    return text.empty() ? "it was started without a command" : text.substr(text.rfind('\n') + 1);
}

}  // namespace

void run_worker(const Communicator& communicator, const std::vector<std::string>& arguments,
                Progress& progress) {
    std::ostringstream out;
    std::ostringstream errors;
    Console console(out, errors, progress, false);
    bool dismissed = false;
    const auto serve = [&](ReportMaker make, const Options& options, Console& /*same*/) {
        with_threads(threads_of(options, communicator), [&] {
            const Report report = make(options, console);
            communicator.send(coordinator_rank, Fingerprint::of(report, options).message());
            compute_shards(communicator, report, progress);
            dismissed = true;
        });
    };
    static_cast<void>(run_report_line(arguments, console, serve));
    if (dismissed) return;
    progress.check();
    communicator.send(coordinator_rank,
                      {MessageKind::failed, {machine_name(), last_line_of(errors.str())}});
    static_cast<void>(communicator.receive(coordinator_rank));
}

}  // namespace millfield::cluster
