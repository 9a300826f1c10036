#pragma once

// The parts of a Scene for one moment of a job, and the moment and the width at which to show a
// finding. The viewer and the verification report share them.

#include <memory>
#include <optional>
#include <vector>

#include "analysis/finding.hpp"
#include "machine/timeline.hpp"
#include "render/scene.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// The tools of a job as they are drawn, with their shanks and holders.
class ToolFigures {
public:
    explicit ToolFigures(const PreparedJob& job);

    /// The tool in its pose at a moment of the job's `path`. There is none before the first move,
    /// or where nothing defines the tool.
    [[nodiscard]] std::optional<PlacedTool> figure_at(const Toolpath& path, Moment moment) const;

private:
    /// One for each of the toolpath's cutters.
    std::vector<std::shared_ptr<const AssemblyProfiles>> assemblies_;
};

/// The tool's pose. At least one move must have begun.
[[nodiscard]] Pose pose_at(const Toolpath& path, Moment moment);

/// The stock less only the unfinished move, as far as that has come. A Scene shows it together with
/// the part after `moment.moves` moves. There is none between two moves.
[[nodiscard]] std::optional<Workpiece> underway_at(const PreparedJob& job, Moment moment,
                                                   Progress& progress);

/// When the tool is at the finding's point. The finding must have a move.
[[nodiscard]] Moment moment_of(const Finding& finding);
/// That moment for a collision, and the end of the job for a gouge or excess.
[[nodiscard]] Moment moment_to_show(const Finding& finding, const PreparedJob& job);
/// The width in mm of a picture that shows the finding, with enough around it to tell where it is.
[[nodiscard]] double width_to_show(const Finding& finding, const PreparedJob& job);

}  // namespace millfield
