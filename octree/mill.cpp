#include "octree/mill.hpp"

#include <algorithm>

namespace millfield {
namespace {

double length_to_clear(const Box& stock, const Toolpath& path) {
    double lowest = stock.min().z();
    for (std::size_t index = 0; index < path.moves.size(); ++index) {
        const Move& move = path.moves[index];
        const bool dips =
            move.kind == MoveKind::arc && std::abs(path.arcs[move.arc].normal.z()) < 1;
        lowest = std::min(lowest, move.end.z() - (dips ? path.length_of(index) : 0));
    }
    return std::min(stock.max().z() - lowest + 1, 2 * coordinate_limit);
}

/// A short program is cut in no time, so its leaves are made small for the sake of queries. At 50,
/// a long finishing job costs least to cut and render once: 20 takes half as long again
/// to cut, and 120 half as long again to render.
Subdivision subdivision_for(std::size_t sweeps) {
    return {.sweeps_at_tool_radius = std::clamp(static_cast<double>(sweeps) / 6000, 8.0, 50.0)};
}

}  // namespace

Workpiece prepare(const Stock& stock, const Toolpath& path, const ToolsByNumber& tools) {
    const bool all_stated = std::ranges::all_of(
        tools, [](const auto& entry) { return entry.second.flute_length || entry.second.length; });
    const double length = all_stated ? 0 : length_to_clear(bounds_of(stock), path);
    ToolProfiles profiles;
    for (const auto& [number, tool] : tools) profiles[number] = profiles_of(tool, length);
    auto table = std::make_shared<SweepTable>(path, profiles);
    const Subdivision subdivision = subdivision_for(table->all().last);
    return {stock, std::move(table), subdivision};
}

Workpiece mill(const Stock& stock, const Toolpath& path, const ToolsByNumber& tools,
               Progress& progress) {
    progress.begin("Cutting");
    const Workpiece blank = prepare(stock, path, tools);
    return blank.cut(blank.sweeps().all(), progress);
}

}  // namespace millfield
