#pragma once

#include "render/path_lines.hpp"
#include "simulation/scenes.hpp"
#include "simulation/station_details.hpp"

namespace millfield::viewer {

/// A job that has been read, with all that the viewer needs of it. It never changes, so any thread
/// may use it.
struct Document {
    /// Throws InputError.
    Document(Job described, Warnings& warnings, Progress& progress);

    /// The moves of one run of a line: the first that ends at or after `near`, or else the first.
    [[nodiscard]] MoveRange moves_of(const Location& line, Moment near) const;
    [[nodiscard]] std::optional<PlacedTool> tool_at(Moment moment) const {
        return tools.figure_at(work.path, moment);
    }
    [[nodiscard]] StationSampler sampler() const { return {work, timeline, coefficients}; }

    Job job;
    PreparedJob work;
    Timeline timeline;
    ToolFigures tools;
    std::shared_ptr<const std::vector<Workpiece>> fixtures;
    std::optional<ForceCoefficients> coefficients;
    /// Why the job's material gives no coefficients. All else can be shown without them.
    std::string material_error;
};

}  // namespace millfield::viewer
