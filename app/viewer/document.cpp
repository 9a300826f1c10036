#include "app/viewer/document.hpp"

namespace millfield::viewer {

Document::Document(const Job& job, Warnings& warnings, Progress& progress)
    : work(set_up(job, warnings, progress)), timeline(work) {
    std::vector<Workpiece> solids;
    solids.reserve(job.fixtures.size());
    for (const Solid& fixture : job.fixtures) solids.push_back(solid_of(fixture, progress));
    fixtures = std::make_shared<std::vector<Workpiece>>(std::move(solids));
    for (const Tool& tool : work.path.cutters) {
        // A tool with no stated length cuts through anything, and is drawn as an ordinary one.
        const double flutes = std::min(work.default_length, work.blank.bounds().sizes().z());
        assemblies.push_back(std::make_shared<Assembly>(
            assembly_of(tool, std::max(flutes, 1.5 * tool.diameter), 2 * tool.diameter + 8)));
    }
    try {
        coefficients = coefficients_if_given(job.material, warnings);
    } catch (const InputError& error) {
        material_fault = error.message();
    }
}

MoveRange Document::moves_of(const Location& line, Moment near) const {
    const Toolpath& path = work.path;
    const auto is_of_line = [&](std::size_t move) {
        return move < path.moves.size() && path.moves[move].line == line.line &&
               path.programs[path.setting_of(move).program] == line.file;
    };
    MoveRange first;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        if (!is_of_line(move)) continue;
        MoveRange run{move, move};
        while (is_of_line(run.last)) move = run.last++;
        if (run.last >= near.moves) return run;
        if (first.is_empty()) first = run;
    }
    return first;
}

Pose Document::pose_at(Moment moment) const {
    return work.path.pose_of(moment.begun() - 1, moment.u > 0 ? moment.u : 1);
}

std::optional<ToolFigure> Document::tool_at(Moment moment) const {
    if (moment.begun() == 0) return std::nullopt;
    const std::optional<std::uint32_t> cutter = work.path.setting_of(moment.begun() - 1).cutter;
    if (!cutter) return std::nullopt;
    const Tool& tool = work.path.cutters[*cutter];
    return ToolFigure{assemblies[*cutter], pose_at(moment), tool.flutes,
                      std::tan(radians(tool.helix_deg))};
}

}  // namespace millfield::viewer
