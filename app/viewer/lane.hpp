#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "core/support/progress.hpp"

namespace millfield::viewer {

/// Tells the window's thread, from any other, that there is something new.
using Wake = std::function<void()>;

/// Runs one task at a time on a thread of its own. A task hands back a reply, which runs on the
/// owner's thread, so the owner's state needs no locks.
class Lane {
public:
    using Reply = std::function<void()>;
    using Task = std::function<Reply(Progress&)>;

    explicit Lane(Wake wake);
    ~Lane();
    Lane(const Lane&) = delete;
    Lane& operator=(const Lane&) = delete;

    /// Cancels the task before it.
    void start(Task task);
    /// The task's reply will not run.
    void cancel();
    /// Runs the reply if it has come, and returns whether it had. Rethrows what the task threw.
    bool poll();

    /// From `start` until the reply has run.
    [[nodiscard]] bool is_busy() const { return current_ != nullptr; }
    /// Null unless busy.
    [[nodiscard]] const Progress* progress() const;

private:
    struct Errand;

    void serve(const std::stop_token& stop);

    Wake wake_;
    std::shared_ptr<Errand> current_;
    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::shared_ptr<Errand> waiting_;
    std::jthread thread_;
};

}  // namespace millfield::viewer
