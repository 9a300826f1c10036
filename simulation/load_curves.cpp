#include "simulation/load_curves.hpp"

namespace millfield {
namespace {

constexpr double usual_plot_step = 1;
/// About two for each pixel. More only make a short job slow.
constexpr double fewest_plot_stations = 2500;

void join(CurveValue& level, const CurveValue& later) {
    level.mean += later.mean;
    if (later.peak <= level.peak) return;
    level.peak = later.peak;
    level.peak_at = later.peak_at;
}

double plot_step_for(const Toolpath& path, MoveRange moves) {
    double length = 0;
    for (std::size_t move = moves.first; move < moves.last; ++move) length += path.length_of(move);
    return length > 0 ? std::min(usual_plot_step, length / fewest_plot_stations) : usual_plot_step;
}

}  // namespace

double LoadCurves::place_of(double seconds) const {
    if (span_s_.to <= span_s_.from) return 0;
    return bins * std::clamp((seconds - span_s_.from) / (span_s_.to - span_s_.from), 0.0, 1.0);
}

void LoadCurves::add(Span step_s, Moment station, const StationLoad& station_load) {
    has_stalls_ = has_stalls_ || station_load.is_spindle_stopped;
    const CuttingLoad load = station_load.load.value_or(CuttingLoad{});
    if (load.peak_n == 0 && station_load.removal_cm3_min == 0) return;
    const double from = place_of(step_s.from);
    const double to = place_of(step_s.to);
    std::size_t bin = std::min(static_cast<std::size_t>(from), bins - 1);
    do {
        const auto start = static_cast<double>(bin);
        const double share = std::min(to, start + 1) - std::max(from, start);
        auto& [force, removal] = levels_[bin];
        join(force, {load.peak_n, station, share * load.mean_n.norm()});
        join(removal,
             {station_load.removal_cm3_min, station, share * station_load.removal_cm3_min});
    } while (static_cast<double>(++bin) < to);
}

void LoadCurves::add(const LoadCurves& later) {
    has_stalls_ = has_stalls_ || later.has_stalls_;
    for (const auto& [bin, levels] : later.levels_) {
        for (std::size_t i = 0; i < levels.size(); ++i) join(levels_[bin][i], levels[i]);
    }
}

CurveValue LoadCurves::level(Quantity quantity, Span stretch_s) const {
    const auto edge_at = [&](double seconds) {
        return static_cast<std::size_t>(std::lround(place_of(seconds)));
    };
    const std::size_t first = std::min(edge_at(stretch_s.from), bins - 1);
    const std::size_t last = std::max(edge_at(stretch_s.to), first + 1);
    CurveValue level;
    for (auto at = levels_.lower_bound(first); at != levels_.end() && at->first < last; ++at)
        join(level, at->second[static_cast<std::size_t>(quantity)]);
    level.mean /= static_cast<double>(last - first);
    return level;
}

LoadCurveStudy::LoadCurveStudy(const StationSampler& sampler, const Workpiece& blank,
                               MoveRange moves, std::optional<double> step)
    : sampler_(sampler),
      moves_(moves),
      step_(step ? *step : plot_step_for(sampler.operation.path, moves)),
      survey_(sampler.operation, blank, step.value_or(usual_plot_step)) {}

LoadCurves LoadCurveStudy::empty_curves() const {
    const Timeline& timeline = sampler_.timeline;
    return LoadCurves({timeline.seconds_at({moves_.first}), timeline.seconds_at({moves_.last})});
}

double LoadCurveStudy::end_s_of(std::size_t share) const {
    return sampler_.timeline.seconds_at({survey_.moves_of(share).last});
}

void LoadCurveStudy::add_move(std::size_t move, ContactFinder& finder, LoadCurves& curves,
                              const Progress& progress) const {
    const std::size_t count = station_count(sampler_.operation.path, move, step_);
    if (count == 0) return;
    const std::vector<bool> repeats = finder.repeats(move, count);
    double before_s = sampler_.timeline.seconds_at({move});
    StationLoad station_load;
    for (std::size_t i = 0; i < count; ++i) {
        progress.check();
        const double u = static_cast<double>(i + 1) / static_cast<double>(count);
        if (i == 0 || !repeats[i]) station_load = sampler_.load_at(finder.contact(move, u));
        const Moment station = i + 1 < count ? Moment{move, u} : Moment{move + 1};
        const double now_s = sampler_.timeline.seconds_at(station);
        curves.add({std::exchange(before_s, now_s), now_s}, station, station_load);
    }
}

LoadCurves LoadCurveStudy::curves_of(std::size_t share, const Progress& progress) {
    const auto wanted_of = [&](MoveRange moves) {
        return MoveRange{std::max(moves.first, moves_.first), std::min(moves.last, moves_.last)};
    };
    LoadCurves all = empty_curves();
    if (wanted_of(survey_.moves_of(share)).is_empty()) return all;
    const auto work = [&](ContactFinder& finder, MoveRange task) {
        LoadCurves curves = empty_curves();
        const MoveRange moves = wanted_of(task);
        for (std::size_t move = moves.first; move < moves.last; ++move)
            add_move(move, finder, curves, progress);
        return curves;
    };
    for (const LoadCurves& curves : survey_.map(share, progress, work)) all.add(curves);
    return all;
}

}  // namespace millfield
