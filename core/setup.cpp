#include "core/setup.hpp"

#include <fmt/core.h>

#include <cmath>

namespace millfield {
namespace {

bool feeds(const Move& move) {
    return move.kind != MoveKind::rapid && !move.placing;
}

[[noreturn]] void refuse_tool(const Toolpath& path, std::size_t move) {
    const int number = path.setting_of(move).tool;
    throw InputError(
        path.location_of(move),
        fmt::format("this move cuts with tool {0}, which is not defined; add an option "
                    "such as --tool {0}=flat:6, or a [[tool]] to the job",
                    number));
}

Box tips_of(const Toolpath& path, std::size_t index) {
    constexpr double samples_per_rad = 8;
    const Move& move = path.moves[index];
    Box tips(move.end);
    if (move.kind != MoveKind::arc) return tips.extend(path.start_of(index));
    const Arc& arc = path.arcs[move.arc];
    const ArcPath curve(path.start_of(index), move.end, arc);
    const int count = 1 + static_cast<int>(samples_per_rad * std::abs(arc.angle_rad));
    for (int i = 0; i < count; ++i) tips.extend(curve.at(static_cast<double>(i) / count));
    return tips;
}

struct Extent {
    /// Of the tools' outlines, at the heights of their tips.
    Box all;
    /// Of the ends of moves that go sideways more than up or down.
    Box sideways;
};

Extent extent_of(const Toolpath& path, const ToolsByNumber& tools) {
    Extent extent;
    for (std::size_t index = 0; index < path.moves.size(); ++index) {
        const Move& move = path.moves[index];
        if (!feeds(move)) continue;
        const double radius = tools.at(path.setting_of(index).tool).diameter / 2;
        const Box tips = tips_of(path, index);
        const Vec3 reach(radius, radius, 0);
        extent.all.extend(tips.min() - reach).extend(tips.max() + reach);
        if (tips.sizes().head<2>().norm() > tips.sizes().z()) extent.sideways.extend(move.end);
    }
    return extent;
}

double top_of(const Extent& extent) {
    const double lowest = extent.all.min().z();
    const double highest = (extent.sideways.isEmpty() ? extent.all : extent.sideways).max().z();
    if (lowest < 0 && -lowest >= highest / 10) return 0;
    if (lowest < 0 && highest < 10) return 0;
    return highest > lowest ? highest : lowest + 1;
}

}  // namespace

ToolsByNumber tools_in_use(const Job& job, const Toolpath& path) {
    ToolsByNumber tools;
    bool lacking = false;
    for (const Setting& setting : path.settings) {
        const Tool* tool = job.tool(setting.tool);
        if (tool != nullptr)
            tools.try_emplace(setting.tool, *tool).first->second.number = setting.tool;
        lacking = lacking || tool == nullptr;
    }
    for (std::size_t move = 0; lacking && move < path.moves.size(); ++move) {
        if (feeds(path.moves[move]) && !tools.contains(path.setting_of(move).tool)) {
            refuse_tool(path, move);
        }
    }
    return tools;
}

Stock fit_stock(const Toolpath& path, const ToolsByNumber& tools) {
    const Extent extent = extent_of(path, tools);
    if (extent.all.isEmpty()) {
        throw InputError({path.programs.front()},
                         "there are no feed moves to fit stock to; check "
                         "the program, or give --stock");
    }
    const double top = top_of(extent);
    const double margin = 0.02 * extent.all.sizes().head<2>().maxCoeff();
    const Vec3 below(margin, margin, std::max(margin, (top - extent.all.min().z()) / 10));
    Box block(Vec3((extent.all.min() - below).array().floor()),
              Vec3((extent.all.max() + below).array().ceil()));
    block.max().z() = top;
    return block;
}

}  // namespace millfield
