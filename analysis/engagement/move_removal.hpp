#pragma once

// The volume that one move removes, and the summaries of its stations.

#include "analysis/engagement/engagement.hpp"
#include "analysis/engagement/station_summary.hpp"

namespace millfield {

/// Integrates the removal rate over a move by the adaptive Simpson's rule, which adds samples
/// between the stations wherever the rate changes unevenly.
class MoveRemoval {
public:
    /// `repeats` is from ContactFinder::repeats, and has an entry for each station.
    MoveRemoval(ContactFinder& finder, const Toolpath& path, std::size_t move,
                const std::vector<bool>& repeats);

    /// One summary for each station.
    [[nodiscard]] const std::vector<StationSummary>& summaries() const { return summaries_; }
    /// The volume that is removed between two values of `u`, in mm³.
    [[nodiscard]] double volume(Span times) const {
        return volume_up_to(times.to) - volume_up_to(times.from);
    }

private:
    /// Adds the interval `times` to `cumulative_`. `rates` are the removal rates at its two ends.
    void integrate(ContactFinder& finder, std::size_t move, Span times, Span rates,
                   double tolerance, int depth);
    [[nodiscard]] double volume_up_to(double u) const;

    std::vector<StationSummary> summaries_;
    /// Values of `u` in order, each with the volume that is removed up to there.
    std::vector<std::pair<double, double>> cumulative_{{0, 0}};
};

}  // namespace millfield
