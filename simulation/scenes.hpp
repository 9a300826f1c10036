#pragma once

// What a picture of one moment of a job needs, and where to look for a finding.

#include "analysis/finding.hpp"
#include "machine/timeline.hpp"
#include "render/scene.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// The tools of a job as they are drawn.
class ToolFigures {
public:
    explicit ToolFigures(const PreparedJob& work);

    /// None before the first move, and where nothing defines the tool. `path` is that of the work.
    [[nodiscard]] std::optional<PlacedTool> figure_at(const Toolpath& path, Moment moment) const;

private:
    /// One for each of the toolpath's cutters.
    std::vector<std::shared_ptr<const AssemblyProfiles>> assemblies_;
};

/// There must be a move that has begun.
[[nodiscard]] Pose pose_at(const Toolpath& path, Moment moment);

/// For Scene::underway, where Scene::part has `moment.moves` cut. None between two moves.
[[nodiscard]] std::optional<Workpiece> underway_at(const PreparedJob& work, Moment moment,
                                                   Progress& progress);

/// When the tool is at the finding's point. There must be a move to blame.
[[nodiscard]] Moment moment_of(const Finding& finding);
/// That moment for a collision, and the end for a deviation.
[[nodiscard]] Moment moment_to_show(const Finding& finding, const PreparedJob& work);
/// Of a picture that shows the finding with enough around it to tell where it is.
[[nodiscard]] double width_to_show(const Finding& finding, const PreparedJob& work);

}  // namespace millfield
