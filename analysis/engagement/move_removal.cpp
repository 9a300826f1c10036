#include "analysis/engagement/move_removal.hpp"

#include "core/support/assert.hpp"

#include <algorithm>
#include <numeric>

namespace millfield {
namespace {

/// The interval up to a station is halved until Simpson's rule and the trapezium rule differ by
/// less than this fraction of its volume. The rate's own error is about as large, so less would
/// only chase noise.
constexpr double relative_tolerance = 0.003;
constexpr int max_halvings = 9;
/// An error this small is always accepted, so that a cut of almost nothing is not halved to the
/// limit.
constexpr double negligible_mm3 = 1e-7;

}  // namespace

MoveRemoval::MoveRemoval(ContactFinder& finder, const Toolpath& path, std::size_t move,
                         const std::vector<bool>& repeats) {
    MILLFIELD_ASSERT(!repeats.empty() && !repeats.front());
    const auto count = static_cast<double>(repeats.size());
    double rate = removal_rate_of(finder.contact(move, u_after_start(path, move, repeats.size())));
    for (std::size_t i = 0; i < repeats.size(); ++i) {
        const Span times{static_cast<double>(i) / count, static_cast<double>(i + 1) / count};
        if (repeats[i]) {
            tallies_.push_back(tallies_.back());
            cumulative_.emplace_back(times.to, cumulative_.back().second + rate / count);
            continue;
        }
        tallies_.push_back(
            station_summary_of(finder.contact(move, times.to), path.setting_of(move).spindle_rpm));
        const Span rates{std::exchange(rate, tallies_.back().removal_rate),
                         tallies_.back().removal_rate};
        integrate(finder, move, times, rates, 0, 0);
    }
}

void MoveRemoval::integrate(ContactFinder& finder, std::size_t move, Span times, Span rates,
                            double tolerance, int depth) {
    const double time = std::midpoint(times.from, times.to);
    const double rate = removal_rate_of(finder.contact(move, time));
    const double duration = times.to - times.from;
    tolerance = std::max({tolerance, negligible_mm3,
                          relative_tolerance * duration * std::max({rates.from, rate, rates.to})});
    if (depth < max_halvings &&
        std::abs(rates.from - 2 * rate + rates.to) * duration / 3 > tolerance) {
        integrate(finder, move, {times.from, time}, {rates.from, rate}, tolerance, depth + 1);
        return integrate(finder, move, {time, times.to}, {rate, rates.to}, tolerance, depth + 1);
    }
    const double volume = duration * (rates.from + 4 * rate + rates.to) / 6;
    const double first_half =
        std::clamp(volume / 2 + duration * (rates.from - rates.to) / 8, 0.0, volume);
    const double before = cumulative_.back().second;
    cumulative_.emplace_back(time, before + first_half);
    cumulative_.emplace_back(times.to, before + volume);
}

double MoveRemoval::volume_up_to(double u) const {
    const auto after =
        std::ranges::lower_bound(cumulative_, u, {}, &std::pair<double, double>::first);
    if (after == cumulative_.begin()) return 0;
    const auto [start, volume] = after[-1];
    return std::lerp(volume, after->second, (u - start) / (after->first - start));
}

}  // namespace millfield
