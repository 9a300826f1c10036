#include "app/charts/ticks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace millfield {
namespace {

/// A value within this fraction of a step from a tick counts as on it, so that rounding loses no
/// tick at the end of a span.
constexpr double tick_tolerance = 1e-6;
/// Longer times, in seconds, are shown as this, so that they fit an integer.
constexpr double max_clock_s = 1e15;

/// A round step that divides `length` into at most `max_steps` parts. Rounding down shrinks a step
/// by at most 2.5 times, from just under 5 to 2.
double step_for(double length, double max_steps) {
    return round_step(2.5 * length / std::max(max_steps, 1.0));
}

int decimals_of(double step) {
    return std::max(0, -static_cast<int>(std::floor(std::log10(step) + tick_tolerance)));
}

std::vector<Tick> multiples_in(Span span, double step) {
    std::vector<Tick> ticks;
    for (auto i = static_cast<std::int64_t>(std::ceil(span.from / step - tick_tolerance));
         static_cast<double>(i) <= span.to / step + tick_tolerance; ++i) {
        const double value = static_cast<double>(i) * step;
        ticks.push_back({value, fixed_text(value, decimals_of(step))});
    }
    return ticks;
}

}  // namespace

double round_step(double limit) {
    const double decade = std::pow(10, std::floor(std::log10(limit)));
    return decade * (limit >= 5 * decade ? 5 : limit >= 2 * decade ? 2 : 1);
}

std::vector<Tick> ticks_in(Span span, double max_steps) {
    if (span.to <= span.from) return {};
    return multiples_in(span, step_for(span.to - span.from, max_steps));
}

std::vector<Tick> ticks_up_to(double max_value, double max_steps) {
    const double step = step_for(max_value, max_steps);
    return multiples_in({0, step * std::ceil(max_value / step - tick_tolerance)}, step);
}

std::vector<Tick> clock_ticks_in(Span span_s, double max_steps) {
    static constexpr std::array<double, 7> steps_s = {30, 60, 120, 300, 600, 1800, 3600};
    if (span_s.to <= span_s.from) return {};
    const double length_s = span_s.to - span_s.from;
    const double min_step_s = length_s / std::max(max_steps, 1.0);
    const auto* listed = std::ranges::lower_bound(steps_s, min_step_s);
    const double step_s = min_step_s < 10           ? step_for(length_s, max_steps)
                          : listed != steps_s.end() ? *listed
                                                    : 3600 * step_for(length_s / 3600, max_steps);
    std::vector<Tick> ticks = multiples_in(span_s, step_s);
    for (Tick& tick : ticks) {
        const std::size_t point = std::min(tick.label.find('.'), tick.label.size());
        tick.label = clock_text(tick.value + step_s * tick_tolerance) + tick.label.substr(point);
    }
    return ticks;
}

std::string fixed_text(double value, int decimals) {
    return fmt::format("{:.{}f}", std::abs(value) < 0.5 * std::pow(10, -decimals) ? 0 : value,
                       decimals);
}

std::string rounded_text(double value) {
    constexpr int max_decimals = 6;
    if (value == 0) return "0";
    return fixed_text(value, std::min(decimals_of(std::abs(value) / 100), max_decimals));
}

std::string clock_text(double seconds, bool tenths) {
    const auto whole = static_cast<std::int64_t>(std::min(seconds, max_clock_s));
    const std::string clock =
        whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                     : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
    return tenths ? fmt::format("{}.{:.0f}", clock, std::floor(10 * std::fmod(seconds, 1))) : clock;
}

}  // namespace millfield
