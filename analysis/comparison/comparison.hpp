#pragma once

#include <vector>

#include "analysis/finding.hpp"
#include "core/geometry/mesh.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

struct Comparison {
    /// One for each connected region of gouge or excess: gouges first, and the deepest first.
    std::vector<Finding> findings{};
    /// Every fault that passes the tolerance by this much is found.
    double resolution = 0;
};

/// Compares the milled part with its design. The findings' moves are those of `part.sweeps()`.
[[nodiscard]] Comparison compare(const Workpiece& part, const Mesh& design, double tolerance,
                                 Progress& progress);

}  // namespace millfield
