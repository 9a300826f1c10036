#include "app/cluster/coordinator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <future>
#include <map>

#include "app/cli/command_line.hpp"
#include "core/support/parallel.hpp"

namespace millfield::cluster {
namespace {

/// How far the shards may run ahead of the files. With fewer, one slow shard stops all ranks
/// sooner. With more, rank 0 holds more text that it cannot write yet.
constexpr std::size_t shards_ahead_per_rank = 4;

/// How long a worker may wait to be noticed. With less, polling slows the coordinator's own shard.
constexpr std::chrono::microseconds worker_poll_interval(500);

/// The workers, and which of them wait for an answer.
class WorkerPool {
public:
    explicit WorkerPool(const Communicator& communicator)
        : communicator_(communicator), shard_of_(communicator.ranks()) {}

    /// Throws InputError unless all would write what rank 0 would.
    void check_fingerprints(const Fingerprint& own, Warnings& warnings) {
        for (int rank = 1; rank < communicator_.ranks(); ++rank) {
            const Fingerprint other = Fingerprint::in(receive_from(rank));
            const auto require = [&](bool same, const char* problem) {
                if (same) return;
                throw InputError({}, fmt::format("rank {} on {} {}", rank, other.machine, problem));
            };
            require(other.version == own.version,
                    "runs another version than rank 0; install the same on every machine");
            require(other.call == own.call, "has other arguments than rank 0; give all the same");
            require(other.inputs == own.inputs,
                    "has read another job than rank 0; give every machine the same job file, "
                    "programs and stock");
            if (other.instruction_set == own.instruction_set) continue;
            warnings.warn({}, fmt::format("ranks compute with both {} and {}, so the last digits "
                                          "may differ from run to run",
                                          own.instruction_set, other.instruction_set));
        }
    }

    [[nodiscard]] bool has_idle() const { return !idle_.empty(); }

    void assign(std::size_t shard) {
        const int rank = idle_.front();
        idle_.pop_front();
        shard_of_[rank] = shard;
        communicator_.send(rank, {MessageKind::shard, {std::to_string(shard)}});
    }

    void collect(std::map<std::size_t, ShardTexts>& finished) {
        while (const std::optional<int> rank = Communicator::sender())
            finished.emplace(shard_of_[*rank], receive_from(*rank).texts);
    }

    void stop_all() {
        for (int rank = 1; rank < communicator_.ranks(); ++rank) {
            if (std::ranges::find(idle_, rank) == idle_.end())
                static_cast<void>(communicator_.receive(rank));
            communicator_.send(rank, {MessageKind::stop});
        }
    }

private:
    Message receive_from(int rank) {
        Message message = communicator_.receive(rank);
        idle_.push_back(rank);
        if (message.kind != MessageKind::failed) return message;
        throw InputError({}, fmt::format("rank {} on {} has failed: {}", rank, message.texts.at(0),
                                         message.texts.at(1)));
    }

    const Communicator& communicator_;
    std::deque<int> idle_;
    std::vector<std::size_t> shard_of_;
};

/// Gives each shard to the rank that is free first, and returns their texts in order. Rank 0
/// computes its own shards on other threads, so that this one can always answer the workers.
class Dispatcher {
public:
    Dispatcher(const TableExport& tables, WorkerPool& workers, int ranks, int threads)
        : tables_(tables),
          workers_(workers),
          ahead_(shards_ahead_per_rank * ranks),
          threads_(threads) {}
    ~Dispatcher() { own_progress_.cancel(); }
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;

    ShardTexts take(std::size_t shard, const Progress& progress) {
        for (;; pause()) {
            progress.check();
            workers_.collect(finished_);
            if (own_.valid() &&
                own_.wait_for(worker_poll_interval.zero()) == std::future_status::ready)
                finished_.emplace(own_shard_, own_.get());
            assign_until(std::min(shard + ahead_, tables_.shard_count));
            if (auto found = finished_.extract(shard)) return std::move(found.mapped());
        }
    }

private:
    void assign_until(std::size_t end) {
        while (next_ < end && workers_.has_idle()) workers_.assign(next_++);
        if (next_ == end || own_.valid()) return;
        own_shard_ = next_++;
        own_ = std::async(std::launch::async, [this, shard = own_shard_] {
            ShardTexts texts;
            with_threads(threads_, [&] { texts = tables_.compute(shard, own_progress_); });
            return texts;
        });
    }

    void pause() const {
        if (own_.valid()) {
            own_.wait_for(worker_poll_interval);
        } else {
            std::this_thread::sleep_for(worker_poll_interval);
        }
    }

    const TableExport& tables_;
    WorkerPool& workers_;
    std::size_t ahead_;
    int threads_;
    std::size_t next_ = 0;
    std::map<std::size_t, ShardTexts> finished_;
    Progress own_progress_;
    std::size_t own_shard_ = 0;
    /// Last, since its destructor waits for work that uses the rest.
    std::future<ShardTexts> own_;
};

}  // namespace

int run_coordinator(const Communicator& communicator, const std::vector<std::string>& arguments,
                    Console& console) {
    WorkerPool workers(communicator);
    const auto coordinate = [&](const std::function<TableExport()>& prepare,
                                std::optional<int> threads) {
        const TableExport tables = prepare();
        if (communicator.ranks() > 1)
            workers.check_fingerprints(Fingerprint::of(tables, arguments), console.warnings());
        console.print_warnings();
        Dispatcher dispatcher(tables, workers, communicator.ranks(),
                              threads_of(threads, communicator));
        const auto next = [&](std::size_t shard, Progress& /*step*/) {
            return dispatcher.take(shard, console.progress());
        };
        write_tables(tables, next, console);
    };
    const int status = run_table_command_line(arguments, console, coordinate);
    console.progress().check();
    workers.stop_all();
    return status;
}

}  // namespace millfield::cluster
