#include "app/cluster/foreman.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <future>
#include <map>

#include "app/cli/commands.hpp"
#include "core/support/parallel.hpp"

namespace millfield::cluster {
namespace {

using Texts = std::vector<std::string>;

/// How far the shares may run ahead of the files. With fewer, one slow share stops all ranks
/// sooner. With more, rank 0 holds more text that it cannot write yet.
constexpr std::size_t shares_ahead_per_rank = 4;

/// How long a hand may wait to be noticed. With less, looking costs the foreman's own share time.
constexpr std::chrono::microseconds glance(500);

/// The hands, and which of them wait for an answer.
class Crew {
public:
    explicit Crew(const Post& post) : post_(post), share_of_(post.ranks()) {}

    /// Throws InputError unless all would write what rank 0 would.
    void muster(const Credentials& own, Warnings& warnings) {
        for (int rank = 1; rank < post_.ranks(); ++rank) {
            const Credentials its = Credentials::in(hear(rank));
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

    void give(std::size_t share) {
        const int rank = idle_.front();
        idle_.pop_front();
        share_of_[rank] = share;
        post_.send(rank, {Subject::share, {std::to_string(share)}});
    }

    void collect(std::map<std::size_t, Texts>& filled) {
        while (const std::optional<int> rank = Post::sender())
            filled.emplace(share_of_[*rank], hear(*rank).texts);
    }

    void dismiss() {
        for (int rank = 1; rank < post_.ranks(); ++rank) {
            if (std::ranges::find(idle_, rank) == idle_.end())
                static_cast<void>(post_.receive(rank));
            post_.send(rank, {Subject::leave});
        }
    }

private:
    Letter hear(int rank) {
        Letter letter = post_.receive(rank);
        idle_.push_back(rank);
        if (letter.subject != Subject::failed) return letter;
        throw InputError({}, fmt::format("rank {} on {} has failed: {}", rank, letter.texts.at(0),
                                         letter.texts.at(1)));
    }

    const Post& post_;
    std::deque<int> idle_;
    std::vector<std::size_t> share_of_;
};

/// Gives each share to the rank that is free first, and hands their texts on in order. Rank 0
/// fills its own on other threads, so that this one always has an ear for the hands.
class Dispatcher {
public:
    Dispatcher(const Report& report, Crew& crew, int ranks, int threads)
        : report_(report), crew_(crew), ahead_(shares_ahead_per_rank * ranks), threads_(threads) {}
    ~Dispatcher() { own_progress_.cancel(); }
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;

    Texts take(std::size_t share, const Progress& progress) {
        for (;; pause()) {
            progress.check();
            crew_.collect(filled_);
            if (own_.valid() && own_.wait_for(glance.zero()) == std::future_status::ready)
                filled_.emplace(own_share_, own_.get());
            give_out(std::min(share + ahead_, report_.shares));
            if (auto found = filled_.extract(share)) return std::move(found.mapped());
        }
    }

private:
    void give_out(std::size_t end) {
        while (next_ < end && crew_.has_idle()) crew_.give(next_++);
        if (next_ == end || own_.valid()) return;
        own_share_ = next_++;
        own_ = std::async(std::launch::async, [this, share = own_share_] {
            Texts texts;
            with_threads(threads_, [&] { texts = report_.fill(share, own_progress_); });
            return texts;
        });
    }

    void pause() const {
        if (own_.valid()) {
            own_.wait_for(glance);
        } else {
            std::this_thread::sleep_for(glance);
        }
    }

    const Report& report_;
    Crew& crew_;
    std::size_t ahead_;
    int threads_;
    std::size_t next_ = 0;
    std::map<std::size_t, Texts> filled_;
    Progress own_progress_;
    std::size_t own_share_ = 0;
    /// Last, since its destructor waits for work that uses the rest.
    std::future<Texts> own_;
};

}  // namespace

int work_as_foreman(const Post& post, const std::vector<std::string>& arguments, Console& console) {
    Crew crew(post);
    const auto lead = [&](ReportMaker make, const Options& options, Console& /*same*/) {
        const Report report = make(options, console);
        if (post.ranks() > 1) crew.muster(Credentials::of(report, options), console.warnings());
        console.print_warnings();
        Dispatcher dispatcher(report, crew, post.ranks(), threads_of(options, post));
        const auto next = [&](std::size_t share) {
            return dispatcher.take(share, console.progress());
        };
        write_report(report, next, console);
    };
    const int status = run_report_line(arguments, console, lead);
    console.progress().check();
    crew.dismiss();
    return status;
}

}  // namespace millfield::cluster
