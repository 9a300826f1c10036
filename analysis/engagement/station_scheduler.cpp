#include "analysis/engagement/station_scheduler.hpp"

#include <fmt/core.h>

namespace millfield {
namespace {

/// A share ends once it has this many stations, or moves. Smaller ones spend more on cutting the
/// part up to their start, and larger ones on the sweeps that have been made since.
constexpr std::size_t stations_per_share = 2048;
constexpr std::size_t stations_per_task = 64;
/// The part before a share is that before the last multiple of 8, 64... of it, and one batch more.
constexpr std::size_t rungs_per_level = 8;

constexpr double most_stations = 1e9;
constexpr std::size_t most_of_one_move = 1'000'000;

/// The starts of runs of about `size` stations, and then the end.
std::vector<std::size_t> runs_of(const Toolpath& path, MoveRange moves, double step,
                                 std::size_t size) {
    std::vector<std::size_t> starts = {moves.first};
    std::size_t stations = 0;
    for (std::size_t move = moves.first; move < moves.last; ++move) {
        stations += std::max<std::size_t>(station_count(path, move, step), 1);
        if (stations < size && move + 1 < moves.last) continue;
        starts.push_back(move + 1);
        stations = 0;
    }
    return starts;
}

void check_count(const Toolpath& path, double step) {
    double total = 0;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const std::size_t count = station_count(path, move, step);
        total += static_cast<double>(count);
        if (count <= most_of_one_move && total <= most_stations) continue;
        throw InputError(
            path.location_of(move),
            fmt::format("a step of {:g} mm passes the limit of {} stations in a move, or "
                        "{:.0f} in a job; give a longer --step",
                        step, most_of_one_move, most_stations));
    }
}

std::size_t rung_below(std::size_t share) {
    std::size_t stride = 1;
    while (share % (stride * rungs_per_level) == 0) stride *= rungs_per_level;
    return share - stride;
}

}  // namespace

StationScheduler::StationScheduler(const Operation& operation, const Workpiece& blank, double step)
    : operation_(operation), step_(step), ladder_{{0, blank}} {
    check_count(operation.path, step);
    starts_ = runs_of(operation.path, {0, operation.path.moves.size()}, step, stations_per_share);
}

std::vector<MoveRange> StationScheduler::tasks_of(std::size_t share) const {
    const std::vector<std::size_t> starts =
        runs_of(operation_.path, moves_of(share), step_, stations_per_task);
    std::vector<MoveRange> tasks;
    for (std::size_t i = 1; i < starts.size(); ++i) tasks.push_back({starts[i - 1], starts[i]});
    return tasks;
}

Workpiece StationScheduler::part_before(std::size_t share, const Progress& progress) {
    std::vector<std::size_t> missing;
    for (std::size_t rung = share;; rung = rung_below(rung)) {
        while (ladder_.back().first > rung) ladder_.pop_back();
        if (ladder_.back().first == rung) break;
        missing.push_back(rung);
    }
    for (; !missing.empty(); missing.pop_back()) {
        progress.check();
        Progress unwatched;
        const auto [done, part] = ladder_.back();
        const SweepRange batch = part.sweeps().of_moves(starts_[done], starts_[missing.back()]);
        ladder_.emplace_back(missing.back(), part.cut(batch, unwatched));
    }
    return ladder_.back().second;
}

}  // namespace millfield
