#pragma once

// The summary that `simulate` prints, as text or as JSON.

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/finding.hpp"
#include "simulation/exports.hpp"
#include "simulation/part.hpp"

namespace millfield {

struct SimulateReport {
    const PreparedJob& job;
    const Workpiece& part;
    PathTotals totals{};
    PartVolumes volumes{};
    std::vector<Finding> rapid_cuts{};
    /// The files that were written, and what that took.
    std::vector<std::filesystem::path> files{};
    ExportStatistics exported{};
    /// The times of the other steps.
    double cut_s = 0;
    double volume_s = 0;
    double rapids_s = 0;
};

[[nodiscard]] std::string as_text(const SimulateReport& report);
[[nodiscard]] std::string as_json(const SimulateReport& report);

}  // namespace millfield
