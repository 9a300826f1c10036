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
    /// For a step that makes up `share` of the current stage of `whole`, and advances that with it.
    Progress(Progress& whole, double share) : whole_(&whole), advanced_(&whole), share_(share) {}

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
        if (advanced_ != nullptr) advanced_->advance(share_ * increment);
        check();
    }

    /// Advances to the end of the stage.
    void finish() { advance(1 - fraction_); }

    /// Throws Cancelled if the work should stop.
    void check() const {
        if (is_cancelled()) throw Cancelled();
    }

    /// These two are for work that cannot throw.
    void set_fraction(double fraction) noexcept { fraction_ = fraction; }
    [[nodiscard]] bool is_cancelled() const noexcept {
        return cancelled_ || (whole_ != nullptr && whole_->is_cancelled());
    }

    /// Asks the work to stop. This is safe in a signal handler.
    void cancel() noexcept { cancelled_ = true; }

    [[nodiscard]] const char* stage() const { return stage_; }
    [[nodiscard]] double fraction() const { return fraction_; }

private:
    const Progress* whole_ = nullptr;
    Progress* advanced_ = nullptr;
    double share_ = 0;
    std::atomic<const char*> stage_ = "";
    std::atomic<double> fraction_ = 0;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace millfield
