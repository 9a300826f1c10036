#include "simulation/load_curves.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simulation/studies.hpp"

namespace millfield {
namespace {

/// About two for each pixel of a plot. More only make a short job slow.
constexpr double min_plot_stations = 2500;

void accumulate(CurveValue& value, const CurveValue& later) {
    value.mean += later.mean;
    if (later.peak <= value.peak) return;
    value.peak = later.peak;
    value.peak_at = later.peak_at;
}

double plot_step_for(const Toolpath& path, MoveRange moves) {
    double length = 0;
    for (std::size_t move = moves.first; move < moves.last; ++move) length += path.length_of(move);
    return length > 0 ? std::min(default_step, length / min_plot_stations) : default_step;
}

}  // namespace

double LoadCurves::bin_position(double seconds) const {
    if (span_s_.to <= span_s_.from) return 0;
    return bins * std::clamp((seconds - span_s_.from) / (span_s_.to - span_s_.from), 0.0, 1.0);
}

void LoadCurves::add(Span step_s, Moment station, const StationLoad& station_load) {
    cuts_with_stopped_spindle_ = cuts_with_stopped_spindle_ || station_load.is_spindle_stopped;
    const CuttingLoad load = station_load.load.value_or(CuttingLoad{});
    const double rate = station_load.removal_cm3_min;
    if (load.peak_n == 0 && rate == 0) return;
    const double from = bin_position(step_s.from);
    const double to = bin_position(step_s.to);
    std::size_t bin = std::min(static_cast<std::size_t>(from), bins - 1);
    do {
        const auto start = static_cast<double>(bin);
        const double overlap = std::min(to, start + 1) - std::max(from, start);
        auto& [force, removal] = values_[bin];
        accumulate(force, {load.peak_n, station, overlap * load.mean_n.norm()});
        accumulate(removal, {rate, station, overlap * rate});
    } while (static_cast<double>(++bin) < to);
}

void LoadCurves::add(const LoadCurves& later) {
    cuts_with_stopped_spindle_ = cuts_with_stopped_spindle_ || later.cuts_with_stopped_spindle_;
    for (const auto& [bin, values] : later.values_) {
        for (std::size_t i = 0; i < values.size(); ++i) accumulate(values_[bin][i], values[i]);
    }
}

CurveValue LoadCurves::value_over(Quantity quantity, Span stretch_s) const {
    const auto edge_at = [&](double seconds) {
        return static_cast<std::size_t>(std::lround(bin_position(seconds)));
    };
    const std::size_t first = std::min(edge_at(stretch_s.from), bins - 1);
    const std::size_t last = std::max(edge_at(stretch_s.to), first + 1);
    CurveValue value;
    for (auto at = values_.lower_bound(first); at != values_.end() && at->first < last; ++at)
        accumulate(value, at->second[static_cast<std::size_t>(quantity)]);
    value.mean /= static_cast<double>(last - first);
    return value;
}

LoadCurveStudy::LoadCurveStudy(const StationSampler& sampler, const Workpiece& blank,
                               MoveRange moves, std::optional<double> step)
    : sampler_(sampler),
      moves_(moves),
      step_(step ? checked_spacing(Parameter::step, *step)
                 : plot_step_for(sampler.operation.path, moves)),
      scheduler_(sampler.operation, blank, step.value_or(default_step)) {}

LoadCurves LoadCurveStudy::empty_curves() const {
    const Timeline& timeline = sampler_.timeline;
    return LoadCurves({timeline.seconds_at({moves_.first}), timeline.seconds_at({moves_.last})});
}

double LoadCurveStudy::end_s_of(std::size_t shard) const {
    return sampler_.timeline.seconds_at({scheduler_.moves_of(shard).last});
}

void LoadCurveStudy::add_move(std::size_t move, ContactFinder& finder, LoadCurves& curves,
                              const Progress& progress) const {
    const std::size_t count = station_count(sampler_.operation.path, move, step_);
    if (count == 0) return;
    const std::vector<bool> repeats = finder.repeats(move, count);
    double before_s = sampler_.timeline.seconds_at({move});
    StationLoad load;
    for (std::size_t i = 0; i < count; ++i) {
        progress.check();
        const double u = static_cast<double>(i + 1) / static_cast<double>(count);
        if (i == 0 || !repeats[i]) load = sampler_.load_at(finder.contact(move, u));
        const Moment station = i + 1 < count ? Moment{move, u} : Moment{move + 1};
        const double now_s = sampler_.timeline.seconds_at(station);
        curves.add({std::exchange(before_s, now_s), now_s}, station, load);
    }
}

LoadCurves LoadCurveStudy::compute(std::size_t shard, Progress& progress) {
    const auto requested_of = [&](MoveRange moves) {
        return MoveRange{std::max(moves.first, moves_.first), std::min(moves.last, moves_.last)};
    };
    LoadCurves all = empty_curves();
    if (requested_of(scheduler_.moves_of(shard)).is_empty()) return all;
    const auto curves_of_task = [&](ContactFinder& finder, MoveRange task) {
        LoadCurves curves = empty_curves();
        const MoveRange moves = requested_of(task);
        for (std::size_t move = moves.first; move < moves.last; ++move)
            add_move(move, finder, curves, progress);
        return curves;
    };
    for (const LoadCurves& curves : scheduler_.map(shard, progress, curves_of_task))
        all.add(curves);
    return all;
}

LoadCurves load_curves_of(const StationSampler& sampler, const Workpiece& blank, MoveRange moves,
                          std::optional<double> step, Progress& progress) {
    LoadCurveStudy study(sampler, blank, moves, step);
    LoadCurves curves = study.empty_curves();
    for_each_shard(
        "Plotting", study.shard_count(), progress,
        [&](std::size_t shard, Progress& of_shard) { curves.add(study.compute(shard, of_shard)); });
    return curves;
}

}  // namespace millfield
