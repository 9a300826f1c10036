#include "app/viewer/lane.hpp"

#include <utility>

namespace millfield::viewer {

struct Lane::Errand {
    Task task;
    Progress progress;
    Reply reply;
    std::atomic<bool> done = false;
};

Lane::Lane(Wake wake)
    : wake_(std::move(wake)), thread_([this](const std::stop_token& stop) { serve(stop); }) {}

Lane::~Lane() {
    cancel();
}

void Lane::start(Task task) {
    cancel();
    current_ = std::make_shared<Errand>();
    current_->task = std::move(task);
    const std::scoped_lock lock(mutex_);
    waiting_ = current_;
    posted_.notify_one();
}

void Lane::cancel() {
    if (current_) std::exchange(current_, nullptr)->progress.cancel();
}

bool Lane::poll() {
    if (!current_ || !current_->done) return false;
    const Reply reply = std::move(std::exchange(current_, nullptr)->reply);
    if (reply) reply();
    return true;
}

const Progress* Lane::progress() const {
    return current_ ? &current_->progress : nullptr;
}

void Lane::serve(const std::stop_token& stop) {
    while (true) {
        std::unique_lock lock(mutex_);
        if (!posted_.wait(lock, stop, [&] { return waiting_ != nullptr; })) return;
        const std::shared_ptr<Errand> errand = std::exchange(waiting_, nullptr);
        lock.unlock();
        try {
            errand->progress.check();
            errand->reply = std::exchange(errand->task, nullptr)(errand->progress);
        } catch (...) {
            errand->reply = [error = std::current_exception()] { std::rethrow_exception(error); };
        }
        errand->done = true;
        wake_();
    }
}

}  // namespace millfield::viewer
