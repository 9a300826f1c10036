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

using Texts = std::vector<std::string>;

/// How far the shares may run ahead of the files. With fewer, one slow share stops all ranks
/// sooner. With more, rank 0 holds more text that it cannot write yet.
constexpr std::size_t shards_ahead_per_rank = 4;

/// How long a hand may wait to be noticed. With less, looking costs the foreman's own share time.
constexpr std::chrono::microseconds poll_interval(500);

/// The hands, and which of them wait for an answer.
class WorkerPool {
public:
    explicit WorkerPool(const Communicator& communicator)
        : communicator_(communicator), shard_of_(communicator.ranks()) {}

    /// Throws InputError unless all would write what rank 0 would.
    void check_fingerprints(const Fingerprint& own, Warnings& warnings) {
        for (int rank = 1; rank < communicator_.ranks(); ++rank) {
            const Fingerprint its = Fingerprint::in(receive_from(rank));
            const auto require = [&](bool same, const char* problem) {
                if (same) return;
                throw InputError({}, fmt::format("rank {} on {} {}", rank, its.machine, problem));
            };
            require(its.version == own.version,
                    "runs another version than rank 0; install the same on every machine");
            require(its.call == own.call, "has other arguments than rank 0; give all the same");
            require(its.inputs == own.inputs,
                    "has read another job than rank 0; give every machine the same job file, "
                    "programs and stock");
            if (its.instruction_set == own.instruction_set) continue;
            warnings.warn({}, fmt::format("ranks compute with both {} and {}, so the last digits "
                                          "may differ from run to run",
                                          own.instruction_set, its.instruction_set));
        }
    }

    [[nodiscard]] bool has_idle() const { return !idle_.empty(); }

    void give(std::size_t shard) {
        const int rank = idle_.front();
        idle_.pop_front();
        shard_of_[rank] = shard;
        communicator_.send(rank, {MessageKind::shard, {std::to_string(shard)}});
    }

    void collect(std::map<std::size_t, Texts>& finished) {
        while (const std::optional<int> rank = Communicator::sender())
            finished.emplace(shard_of_[*rank], receive_from(*rank).texts);
    }

    void dismiss() {
        for (int rank = 1; rank < communicator_.ranks(); ++rank) {
            if (std::ranges::find(idle_, rank) == idle_.end())
                static_cast<void>(communicator_.receive(rank));
            communicator_.send(rank, {MessageKind::leave});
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

/// Gives each share to the rank that is free first, and hands their texts on in order. Rank 0
/// fills its own on other threads, so that this one always has an ear for the hands.
class Dispatcher {
public:
    Dispatcher(const Report& report, WorkerPool& workers, int ranks, int threads)
        : report_(report),
          workers_(workers),
          ahead_(shards_ahead_per_rank * ranks),
          threads_(threads) {}
    ~Dispatcher() { own_progress_.cancel(); }
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;

    Texts take(std::size_t shard, const Progress& progress) {
        for (;; pause()) {
            progress.check();
            workers_.collect(finished_);
            if (own_.valid() && own_.wait_for(poll_interval.zero()) == std::future_status::ready)
                finished_.emplace(own_shard_, own_.get());
            give_out(std::min(shard + ahead_, report_.shares));
            if (auto found = finished_.extract(shard)) return std::move(found.mapped());
        }
    }

private:
    void give_out(std::size_t end) {
        while (next_ < end && workers_.has_idle()) workers_.give(next_++);
        if (next_ == end || own_.valid()) return;
        own_shard_ = next_++;
        own_ = std::async(std::launch::async, [this, shard = own_shard_] {
            Texts texts;
            with_threads(threads_, [&] { texts = report_.fill(shard, own_progress_); });
            return texts;
        });
    }

    void pause() const {
        if (own_.valid()) {
            own_.wait_for(poll_interval);
        } else {
            std::this_thread::sleep_for(poll_interval);
        }
    }

    const Report& report_;
    WorkerPool& workers_;
    std::size_t ahead_;
    int threads_;
    std::size_t next_ = 0;
    std::map<std::size_t, Texts> finished_;
    Progress own_progress_;
    std::size_t own_shard_ = 0;
    /// Last, since its destructor waits for work that uses the rest.
    std::future<Texts> own_;
};

}  // namespace

int run_coordinator(const Communicator& communicator, const std::vector<std::string>& arguments,
                    Console& console) {
    WorkerPool workers(communicator);
    const auto lead = [&](ReportMaker make, const Options& options, Console& /*same*/) {
        const Report report = make(options, console);
        if (communicator.ranks() > 1)
            workers.check_fingerprints(Fingerprint::of(report, options), console.warnings());
        console.print_warnings();
        Dispatcher dispatcher(report, workers, communicator.ranks(),
                              threads_of(options, communicator));
        const auto next = [&](std::size_t shard) {
            return dispatcher.take(shard, console.progress());
        };
        write_report(report, next, console);
    };
    const int status = run_report_line(arguments, console, lead);
    console.progress().check();
    workers.dismiss();
    return status;
}

}  // namespace millfield::cluster
