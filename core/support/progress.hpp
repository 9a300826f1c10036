#pragma once

#include <atomic>
#include <exception>

namespace millfield {

/// Thrown out of long work once its Progress has been cancelled.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// How far long work has come, and the way to stop it. Every member is safe on any thread.
class Progress {
public:
    /// `stage` must outlive this object: pass a literal.
    void begin(const char* stage) {
        fraction_ = 0;
        stage_ = stage;
        check();
    }

    /// Adds a share of the stage, and throws Cancelled if the work should stop.
    void advance(double increment) {
        fraction_ += increment;
        check();
    }

    void check() const {
        if (cancelled_) throw Cancelled();
    }

    /// Safe in a signal handler.
    void cancel() noexcept { cancelled_ = true; }

    [[nodiscard]] const char* stage() const { return stage_; }
    [[nodiscard]] double fraction() const { return fraction_; }

private:
    std::atomic<const char*> stage_ = "";
    std::atomic<double> fraction_ = 0;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace millfield
