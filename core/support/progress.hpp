#pragma once

// How long work reports its progress, and how another thread or a signal handler cancels it.

#include <atomic>
#include <exception>

namespace millfield {

/// Thrown out of long work once its Progress has been cancelled.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// The current stage of some work, the fraction of it that is done, and a flag to cancel it. Every
/// member may be called from any thread.
class Progress {
public:
    Progress() = default;
    /// For a step within longer work, which reports no progress of its own but is cancelled with
    /// it.
    explicit Progress(const Progress* whole) : whole_(whole) {}

    /// Starts a stage, and throws Cancelled if the work should stop. `stage` must outlive this
    /// object, so pass a literal.
    void begin(const char* stage) {
        fraction_ = 0;
        stage_ = stage;
        check();
    }

    /// Adds to the fraction that is done, and throws Cancelled if the work should stop.
    void advance(double increment) {
        fraction_ += increment;
        check();
    }

    /// Throws Cancelled if the work should stop.
    void check() const {
        if (cancelled_) throw Cancelled();
        if (whole_ != nullptr) whole_->check();
    }

    /// Asks the work to stop. This is safe in a signal handler.
    void cancel() noexcept { cancelled_ = true; }

    [[nodiscard]] const char* stage() const { return stage_; }
    [[nodiscard]] double fraction() const { return fraction_; }

private:
    const Progress* whole_ = nullptr;
    std::atomic<const char*> stage_ = "";
    std::atomic<double> fraction_ = 0;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace millfield
