#include "octree/mill.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "sdf/tabulate.hpp"

namespace millfield {
namespace {

/// A tool length that reaches past the stock from every pose of the path.
double length_to_clear(const Box& stock, const Toolpath& path) {
    // A tilted tool may have to cross the whole stock, from a tip that is somewhat outside it.
    constexpr double diagonals_if_tilted = 1.25;
    if (!path.axes.empty()) return diagonals_if_tilted * stock.sizes().norm();
    double lowest = stock.min().z();
    for (std::size_t index = 0; index < path.moves.size(); ++index) {
        const Move& move = path.moves[index];
        // Such a move may go below both its ends, though by no more than its length.
        const bool dips = move.is_rotary || (move.kind == MoveKind::arc &&
                                             std::abs(path.arcs[move.curve].normal.z()) < 1);
        lowest = std::min(lowest, move.end.z() - (dips ? path.length_of(index) : 0));
    }
    return std::min(stock.max().z() - lowest + 1, 2 * coordinate_limit);
}

/// The size of leaves for a job of this many sweeps. A short job is cut in no time, so its leaves
/// are small, which speeds up queries. For a long job, fewer than 50 sweeps at the tool radius are
/// slower to cut and no faster to draw, and with more, single rays lose what cutting gains.
/// docs/paper.md has the measurements.
Subdivision subdivision_for(std::size_t sweeps) {
    return {.sweeps_at_tool_radius = std::clamp(static_cast<double>(sweeps) / 6000, 8.0, 50.0)};
}

Workpiece uncut(const Stock& stock, SweepTable table) {
    const Subdivision subdivision = subdivision_for(table.all().last);
    return {stock, std::make_shared<SweepTable>(std::move(table)), subdivision};
}

}  // namespace

double default_length_for(const Stock& stock, const Toolpath& path) {
    const bool all_stated = std::ranges::all_of(
        path.cutters, [](const Tool& tool) { return tool.flute_length || tool.length; });
    return all_stated ? 0 : length_to_clear(bounds_of(stock), path);
}

Workpiece prepare(const Stock& stock, const Toolpath& path) {
    return uncut(stock, tabulate(path, default_length_for(stock, path)));
}

Workpiece prepare(const History& history, const Operation& next, Progress& progress) {
    progress.begin("Cutting");
    Workpiece stock =
        uncut(history.stock, tabulate(next.path, next.default_length, history.operations));
    if (history.operations.empty()) return stock;
    return stock.cut(stock.sweeps().earlier(), progress);
}

Workpiece mill(const Stock& stock, const Toolpath& path, Progress& progress) {
    progress.begin("Cutting");
    const Workpiece blank = prepare(stock, path);
    return blank.cut(blank.sweeps().all(), progress);
}

}  // namespace millfield
