#pragma once

#include "app/milling.hpp"
#include "app/plots/readout.hpp"
#include "app/viewer/listing.hpp"
#include "render/path_lines.hpp"

namespace millfield::viewer {

/// A job that has been read, with all that the viewer needs of it. It never changes, so any thread
/// may use it.
struct Document {
    /// Throws InputError.
    Document(const Job& job, Warnings& warnings, Progress& progress);

    /// The moves of one run of a line: the first that ends at or after `near`, or else the first.
    [[nodiscard]] MoveRange moves_of(const Location& line, Moment near) const;
    /// None before the first move, and where nothing defines the tool.
    [[nodiscard]] std::optional<ToolFigure> tool_at(Moment moment) const;
    /// There must be a move that has begun.
    [[nodiscard]] Pose pose_at(Moment moment) const;
    [[nodiscard]] Meter meter() const { return {work, timeline, coefficients}; }

    Work work;
    Timeline timeline;
    std::shared_ptr<const std::vector<Workpiece>> fixtures;
    /// One for each of the toolpath's cutters.
    std::vector<std::shared_ptr<const Assembly>> assemblies;
    std::optional<Coefficients> coefficients;
    /// Why the job's material gives no coefficients. All else can be shown without them.
    std::string material_fault;
};

}  // namespace millfield::viewer
