#pragma once

// Force and removal rate against time, in a fixed amount of memory.

#include <array>
#include <map>

#include "analysis/engagement/station_scheduler.hpp"
#include "simulation/station_details.hpp"

namespace millfield {

enum class Quantity : std::uint8_t { force, removal };

/// One quantity over a stretch of time.
struct CurveValue {
    /// The greatest at any station. For the force, that is within a turn of the spindle too.
    double peak = 0;
    /// The first station that has it.
    Moment peak_at{};
    double mean = 0;

    bool operator==(const CurveValue&) const = default;
};

/// Time is divided into equal bins. A station counts for the step that leads up to it.
class LoadCurves {
public:
    /// Two for each pixel of the widest screens.
    static constexpr std::size_t bins = 8192;

    explicit LoadCurves(Span span_s = {}) : span_s_(span_s) {}

    void add(Span step_s, Moment station, const StationLoad& station_load);
    /// `later` must have the same span.
    void add(const LoadCurves& later);

    /// Over the bins whose middles lie in the stretch, or else the nearest.
    [[nodiscard]] CurveValue level(Quantity quantity, Span stretch_s) const;
    [[nodiscard]] Span span_s() const { return span_s_; }
    [[nodiscard]] bool cuts_with_stopped_spindle() const { return has_stalls_; }

    bool operator==(const LoadCurves& other) const { return levels_ == other.levels_; }

private:
    /// In bins from the start.
    [[nodiscard]] double place_of(double seconds) const;

    Span span_s_;
    /// Only the bins with some cutting, so that a task's own curves are small.
    std::map<std::size_t, std::array<CurveValue, 2>> levels_;
    bool has_stalls_ = false;
};

/// Makes the curves of some moves, a share at a time. What `meter` refers to and `blank` must
/// outlive it.
class LoadCurveStudy {
public:
    /// Without a `step` it is 1 mm, or as much less as a short job needs for smooth curves.
    LoadCurveStudy(const StationSampler& sampler, const Workpiece& blank, MoveRange moves,
                   std::optional<double> step = {});

    [[nodiscard]] std::size_t shares() const { return survey_.shard_count(); }
    /// Curves with nothing in them yet.
    [[nodiscard]] LoadCurves empty_curves() const;
    /// One caller at a time.
    [[nodiscard]] LoadCurves curves_of(std::size_t share, const Progress& progress);
    /// The time at which a share ends.
    [[nodiscard]] double end_s_of(std::size_t share) const;

private:
    void add_move(std::size_t move, ContactFinder& finder, LoadCurves& curves,
                  const Progress& progress) const;

    StationSampler sampler_;
    MoveRange moves_;
    double step_;
    StationScheduler survey_;
};

}  // namespace millfield
