#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "core/support/progress.hpp"

namespace millfield::viewer {

/// Tells the window's thread, from any other, that there is something new.
using WakeCallback = std::function<void()>;

/// Runs one task at a time on a thread of its own. A task hands back a reply, which runs on the
/// owner's thread, so the owner's state needs no locks.
class BackgroundTask {
public:
    using Completion = std::function<void()>;
    using Function = std::function<Completion(Progress&)>;

    explicit BackgroundTask(WakeCallback wake);
    ~BackgroundTask();
    BackgroundTask(const BackgroundTask&) = delete;
    BackgroundTask& operator=(const BackgroundTask&) = delete;

    /// Cancels the task before it.
    void start(Function task);
    /// The task's reply will not run.
    void cancel();
    /// Runs the reply if it has come, and returns whether it had. Rethrows what the task threw.
    bool poll();

    /// From `start` until the reply has run.
    [[nodiscard]] bool is_busy() const { return current_ != nullptr; }
    /// Null unless busy.
    [[nodiscard]] const Progress* progress() const;

private:
    struct Run;

    void thread_main(const std::stop_token& stop);

    WakeCallback wake_;
    std::shared_ptr<Run> current_;
    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::shared_ptr<Run> waiting_;
    std::jthread thread_;
};

}  // namespace millfield::viewer
