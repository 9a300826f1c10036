#pragma once

// Runs work in the background while the caller goes on with something else.

#include <functional>
#include <memory>

namespace millfield {

/// Tasks that start when a thread is free. The destructor drops those that have not started, and
/// waits for the others.
class TaskGroup {
public:
    TaskGroup();
    ~TaskGroup();
    TaskGroup(const TaskGroup&) = delete;
    TaskGroup& operator=(const TaskGroup&) = delete;

    void run(std::function<void()> task);
    /// Returns when all tasks are done, running some on this thread. Rethrows what a task has
    /// thrown.
    void wait();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace millfield
