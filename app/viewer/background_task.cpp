#include "app/viewer/background_task.hpp"

#include <utility>

namespace millfield::viewer {

struct BackgroundTask::Run {
    Function function;
    Progress progress;
    Completion completion;
    std::atomic<bool> done = false;
};

BackgroundTask::BackgroundTask(WakeCallback wake)
    : wake_(std::move(wake)), thread_([this](const std::stop_token& stop) { thread_main(stop); }) {}

BackgroundTask::~BackgroundTask() {
    cancel();
}

void BackgroundTask::start(Function function) {
    cancel();
    current_ = std::make_shared<Run>();
    current_->function = std::move(function);
    const std::scoped_lock lock(mutex_);
    waiting_ = current_;
    posted_.notify_one();
}

void BackgroundTask::cancel() {
    if (current_) std::exchange(current_, nullptr)->progress.cancel();
}

bool BackgroundTask::poll() {
    if (!current_ || !current_->done) return false;
    const Completion completion = std::move(std::exchange(current_, nullptr)->completion);
    if (completion) completion();
    return true;
}

const Progress* BackgroundTask::progress() const {
    return current_ ? &current_->progress : nullptr;
}

void BackgroundTask::thread_main(const std::stop_token& stop) {
    while (true) {
        std::unique_lock lock(mutex_);
        if (!posted_.wait(lock, stop, [&] { return waiting_ != nullptr; })) return;
        const std::shared_ptr<Run> run = std::exchange(waiting_, nullptr);
        lock.unlock();
        try {
            run->progress.check();
            run->completion = std::exchange(run->function, nullptr)(run->progress);
        } catch (...) {
            run->completion = [error = std::current_exception()] { std::rethrow_exception(error); };
        }
        run->done = true;
        wake_();
    }
}

}  // namespace millfield::viewer
