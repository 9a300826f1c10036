#include "machine/timeline.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"
#include "machine/cycle_time.hpp"

namespace millfield {

Timeline::Timeline(const Operation& operation) : starts_s_{0} {
    const Toolpath& path = operation.path;
    starts_s_.reserve(path.moves.size() + 1);
    const std::vector<double> seconds =
        durations_s_of(path, operation.rapid_mm_min, operation.acceleration_mm_s2);
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const double programmed = seconds[move];
        starts_s_.push_back(
            starts_s_.back() +
            (programmed > 0 ? programmed : 60 * path.length_of(move) / operation.rapid_mm_min));
        const int tool = path.setting_of(move).tool;
        if (tool_spans_.empty() || tool_spans_.back().tool != tool)
            tool_spans_.push_back({tool, move});
        tool_spans_.back().last = move + 1;
    }
}

double Timeline::seconds_at(Moment moment) const {
    MILLFIELD_ASSERT(moment.begun() < starts_s_.size());
    return std::lerp(starts_s_[moment.moves], starts_s_[moment.begun()], moment.u);
}

Moment Timeline::at(double seconds) const {
    if (seconds >= duration_s()) return end();
    if (seconds <= 0) return {};
    const auto next = std::ranges::upper_bound(starts_s_, seconds);
    const double u = (seconds - next[-1]) / (next[0] - next[-1]);
    return {static_cast<std::size_t>(next - starts_s_.begin() - 1), u < Moment::min_u ? 0 : u};
}

const ToolSpan& Timeline::tool_span_of(std::size_t move) const {
    MILLFIELD_ASSERT(move < end().moves);
    return *std::ranges::upper_bound(tool_spans_, move, {}, &ToolSpan::last);
}

Moment Timeline::change_after(Moment moment) const {
    const auto next = std::ranges::lower_bound(tool_spans_, moment.moves, {}, &ToolSpan::first);
    return next == tool_spans_.end() ? end() : Moment{next->first + 1};
}

Moment Timeline::change_before(Moment moment) const {
    const auto later = std::ranges::lower_bound(
        tool_spans_, moment, {}, [](const ToolSpan& span) { return Moment{span.first + 1}; });
    return later == tool_spans_.begin() ? Moment{} : Moment{later[-1].first + 1};
}

}  // namespace millfield
