#include "app/cluster/worker.hpp"

#include <sstream>

#include "app/cli/command_line.hpp"
#include "core/support/parallel.hpp"

namespace millfield::cluster {
namespace {

void compute_shards(const Communicator& communicator, const TableExport& tables,
                    Progress& progress) {
    for (Message order = communicator.receive(coordinator_rank); order.kind == MessageKind::shard;
         order = communicator.receive(coordinator_rank)) {
        const std::size_t shard = std::stoull(order.texts.at(0));
        communicator.send(coordinator_rank, {MessageKind::texts, tables.compute(shard, progress)});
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
    bool was_stopped = false;
    const auto serve = [&](const std::function<TableExport()>& prepare,
                           std::optional<int> threads) {
        with_threads(threads_of(threads, communicator), [&] {
            const TableExport tables = prepare();
            communicator.send(coordinator_rank, Fingerprint::of(tables, arguments).message());
            compute_shards(communicator, tables, progress);
            was_stopped = true;
        });
    };
    static_cast<void>(run_table_command_line(arguments, console, serve));
    if (was_stopped) return;
    progress.check();
    communicator.send(coordinator_rank,
                      {MessageKind::failed, {machine_name(), last_line_of(errors.str())}});
    static_cast<void>(communicator.receive(coordinator_rank));
}

}  // namespace millfield::cluster
