#include "analysis/forces/tooth_load.hpp"

#include <algorithm>
#include <utility>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// Changes that are closer than this happen together. With less, rounding lets one flute enter
/// before the other has left, which doubles the peak. With more, the narrowest cuts lose their
/// peak.
constexpr double simultaneous_rad = 1e-5;

/// Between changes, the peak is sought at steps of this. It is then at most 0.03 % too low.
const Phase peak_step = Phase::of(radians(2));

double squared_force(const Harmonics& series, const Phase& theta) {
    return series.at(theta).head<3>().squaredNorm();
}

double max_squared_force(const Harmonics& series, const Phase& from, const Phase& to) {
    if (to.rad - from.rad < simultaneous_rad) return 0;
    double peak2 = squared_force(series, to);
    for (Phase theta = from; theta.rad < to.rad; theta = theta + peak_step)
        peak2 = std::max(peak2, squared_force(series, theta));
    return peak2;
}

}  // namespace

// An arc ends within a turn, and what `add` keeps of the lag is less than two pitches.
ToothLoad::ToothLoad(int flutes, std::size_t arcs)
    : flutes_(flutes),
      pitch_rad_(full_turn_rad / flutes),
      pitches_(flutes + 3),
      changes_in_(flutes + 3) {
    MILLFIELD_ASSERT(flutes > 0);
    const Phase pitch = Phase::of(pitch_rad_);
    for (std::size_t i = 1; i < pitches_.size(); ++i) pitches_[i] = pitches_[i - 1] + pitch;
    changes_.reserve(4 * arcs);
}

void ToothLoad::add(const Harmonics& load, const Phase& entry, const Phase& exit, Span lag_rad) {
    MILLFIELD_ASSERT(load.slope.isZero(0) && lag_rad.from <= lag_rad.to);
    const Harmonics integral = load.integral();
    const Wrench at_entry = integral.at(entry);
    const Wrench at_exit = integral.at(exit);
    mean_ += (at_exit - at_entry) / pitch_rad_;

    const double wrap_rad = lag_rad.to - lag_rad.from;
    const Phase min_lag =
        Phase::of(lag_rad.from - pitch_rad_ * std::floor(lag_rad.from / pitch_rad_));
    if (wrap_rad < simultaneous_rad) {
        const Harmonics lagging = load.shifted(-min_lag);
        add_change(entry + min_lag, lagging);
        add_change(exit + min_lag, lagging * -1);
        return;
    }

    // Over each whole pitch of the wrap, the flutes cover every angle once.
    const double whole = std::floor(wrap_rad / pitch_rad_);
    steady_ += whole / wrap_rad * (at_exit - at_entry);
    // The rest bears the integral up to its leading end, less that up to its trailing end.
    const Phase max_lag = Phase::of(min_lag.rad + wrap_rad - whole * pitch_rad_);
    for (const auto& [lag, weight] : {std::pair{min_lag, 1 / wrap_rad}, {max_lag, -1 / wrap_rad}}) {
        Harmonics swept = integral.shifted(-lag) * weight;
        swept.level -= weight * at_entry;
        add_change(entry + lag, swept);
        swept.level -= weight * (at_exit - at_entry);
        add_change(exit + lag, swept * -1);
    }
}

void ToothLoad::add_change(const Phase& from, const Harmonics& by) {
    const auto pitch =
        static_cast<std::size_t>(std::clamp(from.rad / pitch_rad_, 0.0, flutes_ + 2));
    changes_in_[pitch] += by;
    changes_.push_back({from + -pitches_[pitch], by.shifted(pitches_[pitch])});
}

Harmonics ToothLoad::at_zero() const {
    Harmonics all{.level = steady_};
    Harmonics one;
    for (std::size_t i = 1; i < pitches_.size(); ++i) {
        one += changes_in_[i - 1];
        all += one.shifted(pitches_[i]);
    }
    return all;
}

double ToothLoad::peak_n() const {
    std::vector<std::pair<double, const Change*>> order;
    order.reserve(changes_.size());
    for (const Change& next : changes_) order.emplace_back(next.from.rad, &next);
    std::ranges::sort(order, {}, [](const auto& entry) { return entry.first; });

    Harmonics sum = at_zero();
    Phase from;
    double peak2 = mean_.head<3>().squaredNorm();
    for (const auto& [angle_rad, next] : order) {
        peak2 = std::max(peak2, max_squared_force(sum, from, next->from));
        sum += next->by;
        from = next->from;
    }
    return std::sqrt(std::max(peak2, max_squared_force(sum, from, pitches_[1])));
}

Wrench ToothLoad::at(double theta_rad) const {
    // A jump right at theta counts as made, whichever way it was rounded.
    const double after_rad = theta_rad + simultaneous_rad / 10;
    const double whole_rad = pitch_rad_ * std::floor(after_rad / pitch_rad_);
    Harmonics sum = at_zero();
    for (const Change& next : changes_) {
        if (next.from.rad <= after_rad - whole_rad) sum += next.by;
    }
    return sum.at(Phase::of(theta_rad - whole_rad));
}

}  // namespace millfield
