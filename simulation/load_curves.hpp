#pragma once

// Force and removal rate against time, kept in a fixed amount of memory however long the job is.

#include <array>
#include <map>
#include <optional>

#include "analysis/engagement/station_scheduler.hpp"
#include "simulation/station_details.hpp"

namespace millfield {

enum class Quantity : std::uint8_t { force, removal };

/// One quantity over a stretch of time.
struct CurveValue {
    /// The greatest at any station. For the force, that is within a turn of the spindle too.
    double peak = 0;
    /// The first station that reaches the peak.
    Moment peak_at{};
    double mean = 0;

    bool operator==(const CurveValue&) const = default;
};

/// Both quantities over a span of time that is divided into equal bins.
class LoadCurves {
public:
    /// Two for each pixel of the widest screens.
    static constexpr std::size_t bins = 8192;

    explicit LoadCurves(Span span_s = {}) : span_s_(span_s) {}

    /// Adds a station, whose load counts for `step_s`, the time since the station before.
    void add(Span step_s, Moment station, const StationLoad& station_load);
    /// Adds the curves of later moves, which must have the same span.
    void add(const LoadCurves& later);

    /// Over the bins whose middles lie in the stretch, or else the nearest bin.
    [[nodiscard]] CurveValue value_over(Quantity quantity, Span stretch_s) const;
    [[nodiscard]] Span span_s() const { return span_s_; }
    [[nodiscard]] bool cuts_with_stopped_spindle() const { return cuts_with_stopped_spindle_; }
    bool operator==(const LoadCurves& other) const { return values_ == other.values_; }

private:
    /// A time in units of bins, from the start of the span.
    [[nodiscard]] double bin_position(double seconds) const;

    Span span_s_;
    /// Only the bins with some cutting, so that the curves of a few moves are small.
    std::map<std::size_t, std::array<CurveValue, 2>> values_;
    bool cuts_with_stopped_spindle_ = false;
};

/// Computes the curves of some moves one shard at a time (see studies.hpp). It is for one caller at
/// a time. `blank` and what `sampler` refers to must outlive it.
class LoadCurveStudy {
public:
    /// Without a `step` it is the default, or as much less as a short job needs for smooth curves.
    LoadCurveStudy(const StationSampler& sampler, const Workpiece& blank, MoveRange moves,
                   std::optional<double> step = {});

    [[nodiscard]] std::size_t shard_count() const { return scheduler_.shard_count(); }
    /// Curves of the right span, to add those of the shards to.
    [[nodiscard]] LoadCurves empty_curves() const;
    [[nodiscard]] LoadCurves compute(std::size_t shard, Progress& progress);
    /// The time at which a shard ends.
    [[nodiscard]] double end_s_of(std::size_t shard) const;

private:
    void add_move(std::size_t move, ContactFinder& finder, LoadCurves& curves,
                  const Progress& progress) const;

    StationSampler sampler_;
    MoveRange moves_;
    double step_;
    StationScheduler scheduler_;
};

/// Computes all shards of a LoadCurveStudy.
[[nodiscard]] LoadCurves load_curves_of(const StationSampler& sampler, const Workpiece& blank,
                                        MoveRange moves, std::optional<double> step,
                                        Progress& progress);

}  // namespace millfield
