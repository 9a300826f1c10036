#pragma once

#include "analysis/engagement/engagement.hpp"
#include "analysis/engagement/station_summary.hpp"

namespace millfield {

/// A place just after a move's start. At the start itself the cutter lies on the last move's sweep,
/// and nothing is engaged.
[[nodiscard]] double first_moment(const Toolpath& path, std::size_t move, std::size_t stations);

/// What one move removes. Volume is the flow of material through the engaged surface, summed over
/// the move, and places between the stations are added wherever that flow changes unevenly.
class MoveRemoval {
public:
    /// `repeats` is from Feeler::repeats, and has an entry for each station.
    MoveRemoval(ContactFinder& finder, const Toolpath& path, std::size_t move,
                const std::vector<bool>& repeats);

    /// One for each station.
    [[nodiscard]] const std::vector<StationSummary>& summaries() const { return tallies_; }
    /// In mm³, between two values of `u`.
    [[nodiscard]] double volume(Span times) const { return up_to(times.to) - up_to(times.from); }

private:
    /// `flows` are those at the two ends of `times`.
    void add(ContactFinder& finder, std::size_t move, Span times, Span flows, double tolerance,
             int depth);
    [[nodiscard]] double up_to(double u) const;

    std::vector<StationSummary> tallies_;
    /// Values of `u` in order, each with the volume up to there.
    std::vector<std::pair<double, double>> sums_{{0, 0}};
};

}  // namespace millfield
