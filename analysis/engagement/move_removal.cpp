#include "analysis/engagement/move_removal.hpp"

#include <algorithm>
#include <numeric>

namespace millfield {
namespace {

/// The way to a station is halved until Simpson's rule and the trapezium differ by less than this
/// share of its volume. A flow's own error is near it, so less would only chase noise.
constexpr double uneven_share = 0.003;
constexpr int most_halvings = 9;
constexpr double negligible_mm3 = 1e-7;

}  // namespace

double first_moment(const Toolpath& path, std::size_t move, std::size_t stations) {
    constexpr double distance = 0.002;
    return std::min(distance / (path.length_of(move) + 1e-9), 0.25 / static_cast<double>(stations));
}

MoveRemoval::MoveRemoval(ContactFinder& finder, const Toolpath& path, std::size_t move,
                         const std::vector<bool>& repeats) {
    const auto count = static_cast<double>(repeats.size());
    double flow = removal_rate_of(finder.contact(move, first_moment(path, move, repeats.size())));
    for (std::size_t i = 0; i < repeats.size(); ++i) {
        const Span times{static_cast<double>(i) / count, static_cast<double>(i + 1) / count};
        if (repeats[i]) {
            tallies_.push_back(tallies_.back());
            sums_.emplace_back(times.to, sums_.back().second + flow / count);
            continue;
        }
        tallies_.push_back(
            station_summary_of(finder.contact(move, times.to), path.setting_of(move).spindle_rpm));
        const Span flows{std::exchange(flow, tallies_.back().removal_rate),
                         tallies_.back().removal_rate};
        add(finder, move, times, flows, 0, 0);
    }
}

void MoveRemoval::add(ContactFinder& finder, std::size_t move, Span times, Span flows,
                      double tolerance, int depth) {
    const double time = std::midpoint(times.from, times.to);
    const double flow = removal_rate_of(finder.contact(move, time));
    const double duration = times.to - times.from;
    tolerance = std::max({tolerance, negligible_mm3,
                          uneven_share * duration * std::max({flows.from, flow, flows.to})});
    if (depth < most_halvings &&
        std::abs(flows.from - 2 * flow + flows.to) * duration / 3 > tolerance) {
        add(finder, move, {times.from, time}, {flows.from, flow}, tolerance, depth + 1);
        return add(finder, move, {time, times.to}, {flow, flows.to}, tolerance, depth + 1);
    }
    const double volume = duration * (flows.from + 4 * flow + flows.to) / 6;
    const double first_half =
        std::clamp(volume / 2 + duration * (flows.from - flows.to) / 8, 0.0, volume);
    const double before = sums_.back().second;
    sums_.emplace_back(time, before + first_half);
    sums_.emplace_back(times.to, before + volume);
}

double MoveRemoval::up_to(double u) const {
    const auto after = std::ranges::lower_bound(sums_, u, {}, &std::pair<double, double>::first);
    if (after == sums_.begin()) return 0;
    const auto [start, volume] = after[-1];
    return std::lerp(volume, after->second, (u - start) / (after->first - start));
}

}  // namespace millfield
