#include "core/support/task_group.hpp"

#include <oneapi/tbb/task_group.h>

namespace millfield {

struct TaskGroup::State {
    tbb::task_group group;
};

TaskGroup::TaskGroup() : state_(std::make_unique<State>()) {}

TaskGroup::~TaskGroup() {
    state_->group.cancel();
    try {
        wait();
    } catch (...) {  // NOLINT(bugprone-empty-catch): nobody wants these tasks' results any more.
    }
}

void TaskGroup::run(std::function<void()> task) {
    state_->group.run(std::move(task));
}

void TaskGroup::wait() {
    state_->group.wait();
}

}  // namespace millfield
