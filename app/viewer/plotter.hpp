#pragma once

// Computes the curves of force and removal rate for the plots.

#include "app/viewer/background_task.hpp"
#include "app/viewer/document.hpp"
#include "simulation/load_curves.hpp"

namespace millfield::viewer {

/// Runs a LoadCurveStudy in the background, one shard at a time, so that the plots fill in from the
/// left.
class Plotter {
public:
    /// Does nothing until it is started.
    Plotter(std::shared_ptr<const Document> document, const WakeCallback& wake);

    /// Starts, or resumes where it was stopped.
    void start();
    /// Stops, and keeps the curves so far.
    void stop() { computing_.cancel(); }
    /// Collects a finished shard, and returns whether there was one. After an error it stays
    /// stopped.
    bool update() { return computing_.poll(); }

    [[nodiscard]] const LoadCurves& curves() const { return curves_; }
    /// The time up to which the curves are complete.
    [[nodiscard]] double known_s() const { return known_s_; }
    /// The fraction of the shards that are done.
    [[nodiscard]] double fraction() const { return fraction_; }
    [[nodiscard]] bool is_done() const { return fraction_ == 1; }
    [[nodiscard]] bool is_busy() const { return computing_.is_busy(); }

private:
    std::shared_ptr<const Document> document_;
    /// Only the background thread uses this.
    std::optional<LoadCurveStudy> study_;
    LoadCurves curves_;
    std::size_t shards_done_ = 0;
    double known_s_ = 0;
    double fraction_ = 0;
    /// Declared last, so that its thread ends before the members that it uses are destroyed.
    BackgroundTask computing_;
};

}  // namespace millfield::viewer
