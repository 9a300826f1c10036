#pragma once

#include "app/viewer/background_task.hpp"
#include "app/viewer/document.hpp"
#include "simulation/load_curves.hpp"

namespace millfield::viewer {

/// Makes a job's curves in the background, a share at a time.
class Plotter {
public:
    /// Does nothing until it is started.
    Plotter(std::shared_ptr<const Document> document, const WakeCallback& wake);

    /// Goes on from where it was stopped.
    void start();
    /// Keeps what it has.
    void stop() { surveying_.cancel(); }
    /// Returns whether the curves have grown. After an error it stays stopped.
    bool update() { return surveying_.poll(); }

    [[nodiscard]] const LoadCurves& curves() const { return curves_; }
    /// The curves are whole up to this time.
    [[nodiscard]] double known_s() const { return known_s_; }
    /// Of the work, from 0 to 1.
    [[nodiscard]] double fraction() const { return fraction_; }
    [[nodiscard]] bool is_done() const { return fraction_ == 1; }
    [[nodiscard]] bool is_busy() const { return surveying_.is_busy(); }

private:
    std::shared_ptr<const Document> document_;
    /// Only the lane's thread uses it.
    std::optional<LoadCurveStudy> survey_;
    LoadCurves curves_;
    std::size_t shares_done_ = 0;
    double known_s_ = 0;
    double fraction_ = 0;
    /// Last, so that its thread ends before what it uses.
    BackgroundTask surveying_;
};

}  // namespace millfield::viewer
