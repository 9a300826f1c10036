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
/// Whatever a cutter meets stays engaged for a good part of its radius. So an interval needs no
/// sample within it if it is shorter than this many radii and its rate keeps to the trend,
constexpr double max_even_step = 0.5;
/// or if it is shorter than this many and its rate changes by less than the fraction.
constexpr double max_short_step = 0.25;
constexpr double max_short_change = 0.06;

/// The radius of the largest sphere that touches the cutter along an engaged band, but no more than
/// the cutter's own. It is much less for the tip of a V-bit.
double engaged_radius_of(const Contact& contact, double cutter_radius) {
    double radius = contact.bands.empty() ? cutter_radius : 0;
    for (const Band& band : contact.bands)
        radius = std::max(radius, band.is_face() ? band.radius : band.radius / band.radial);
    return std::min(radius, cutter_radius);
}

}  // namespace

MoveRemoval::MoveRemoval(ContactFinder& finder, const Toolpath& path, std::size_t move,
                         const std::vector<bool>& repeats) {
    MILLFIELD_ASSERT(!repeats.empty() && !repeats.front());
    const auto count = static_cast<double>(repeats.size());
    double rate =
        removal_rate_of(finder.first_contact(move, u_after_start(path, move, repeats.size())));
    const double radius = path.cutters[path.setting_of(move).cutter.value_or(0)].diameter / 2;
    const double step = path.length_of(move) / count;
    std::optional<double> earlier_rate;
    for (std::size_t i = 0; i < repeats.size(); ++i) {
        const Span times{static_cast<double>(i) / count, static_cast<double>(i + 1) / count};
        if (repeats[i]) {
            summaries_.push_back(summaries_.back());
            cumulative_.emplace_back(times.to, cumulative_.back().second + rate / count);
            earlier_rate = rate;
            continue;
        }
        const Contact contact = finder.contact(move, times.to);
        summaries_.push_back(station_summary_of(contact, path.setting_of(move).spindle_rpm));
        const double step_per_radius = step / engaged_radius_of(contact, radius);
        const Span rates{std::exchange(rate, summaries_.back().removal_rate),
                         summaries_.back().removal_rate};
        // The trend that leads up to the interval, or with none, no change at all.
        const double expected = earlier_rate ? 2 * rates.from - *earlier_rate : rates.from;
        const double surprise = std::abs(rates.to - expected);
        // The trapezium rule is off by a twelfth of the rate's second difference.
        const bool is_even =
            earlier_rate
                ? step_per_radius <= max_even_step && surprise < 12 * relative_tolerance * rates.to
                : step_per_radius <= max_short_step && surprise < max_short_change * rates.to;
        if (is_even) {
            cumulative_.emplace_back(
                times.to, cumulative_.back().second + (rates.from + rates.to) / 2 / count);
        } else {
            integrate(finder, move, times, rates, 0, 0);
        }
        earlier_rate = rates.from;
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
