#pragma once

// Runs long work away from the window's thread.

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "core/support/progress.hpp"

namespace millfield::viewer {

/// Tells the window's thread, from any other, that there is a result to collect.
using WakeCallback = std::function<void()>;

/// Runs one function at a time on a thread of its own. The function returns a completion, which
/// `poll` runs on the owner's thread. Only completions change the owner's state, so that needs no
/// locks.
class BackgroundTask {
public:
    using Completion = std::function<void()>;
    using Function = std::function<Completion(Progress&)>;

    explicit BackgroundTask(WakeCallback wake);
    ~BackgroundTask();
    BackgroundTask(const BackgroundTask&) = delete;
    BackgroundTask& operator=(const BackgroundTask&) = delete;

    /// Cancels any function that is running, and starts this one.
    void start(Function function);
    /// Asks the running function to stop. Its completion will not run.
    void cancel();
    /// Runs the completion if the function has finished, and returns whether it had. Rethrows what
    /// the function threw.
    bool poll();

    /// True from `start` until the completion has run.
    [[nodiscard]] bool is_busy() const { return current_ != nullptr; }
    /// The progress of the function. Null unless busy.
    [[nodiscard]] const Progress* progress() const;

private:
    /// One call of a function, which both threads share.
    struct Run;

    void thread_main(const std::stop_token& stop);

    WakeCallback wake_;
    /// The run whose result is wanted. Only the owner's thread uses this pointer.
    std::shared_ptr<Run> current_;
    std::mutex mutex_;
    std::condition_variable_any posted_;
    /// The run that the thread has yet to pick up, guarded by `mutex_`.
    std::shared_ptr<Run> waiting_;
    std::jthread thread_;
};

}  // namespace millfield::viewer
