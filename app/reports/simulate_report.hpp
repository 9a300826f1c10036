#pragma once

#include <string>
#include <vector>

#include "analysis/finding.hpp"
#include "app/commands/milling.hpp"
#include "octree/volume.hpp"

namespace millfield {

struct Seconds {
    double read = 0;
    double cut = 0;
    double volume = 0;
    double rapids = 0;
    /// One ray through each pixel, and its shading.
    double render = 0;
    double antialias = 0;
    double mesh = 0;
    double write = 0;
};

/// What `simulate` reports.
struct Summary {
    const Milled& milled;
    PathTotals travel;
    VolumeEstimate removed;
    /// What the earlier operations, if any, have left.
    double stock_mm3 = 0;
    Seconds seconds;
    std::vector<std::string> files;
    /// Of the mesh, or 0 if none was asked for.
    std::size_t triangles = 0;
    std::vector<Finding> rapid_cuts{};
};

[[nodiscard]] std::string as_text(const Summary& summary);
[[nodiscard]] std::string as_json(const Summary& summary);

}  // namespace millfield
