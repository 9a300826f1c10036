#pragma once

#include <functional>
#include <memory>

namespace millfield {

/// Work that runs beside its owner, if a thread is free. The destructor drops what has not begun.
class TaskGroup {
public:
    TaskGroup();
    ~TaskGroup();
    TaskGroup(const TaskGroup&) = delete;
    TaskGroup& operator=(const TaskGroup&) = delete;

    void run(std::function<void()> task);
    /// Helps with the tasks until all are done, and rethrows what one has thrown.
    void wait();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace millfield
