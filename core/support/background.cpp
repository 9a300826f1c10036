#include "core/support/background.hpp"

#include <oneapi/tbb/task_group.h>

namespace millfield {

struct Background::State {
    tbb::task_group group;
};

Background::Background() : state_(std::make_unique<State>()) {}

Background::~Background() {
    state_->group.cancel();
    try {
        wait();
    } catch (...) {  // NOLINT(bugprone-empty-catch): nobody wants these tasks' results any more.
    }
}

void Background::run(std::function<void()> task) {
    state_->group.run(std::move(task));
}

void Background::wait() {
    state_->group.wait();
}

}  // namespace millfield
