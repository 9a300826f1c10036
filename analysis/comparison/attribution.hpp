#pragma once

// Attributing each deviation to the sweep, and so to the line of the program, that made it.
//
//   The deepest point is            It is attributed to
//   on the milled surface           the sweep that made the surface there
//   amid removed stock              the first sweep that removed it
//   on uncut stock, or outside it   the stock, which is line 0

#include "analysis/comparison/deviation_cells.hpp"
#include "analysis/finding.hpp"

namespace millfield {

/// A finding for each cell's witness, which must be the deepest point of its region. Where the
/// part's surface lies just beyond the witness, the finding's point is moved on to it.
[[nodiscard]] std::vector<Finding> attributed_findings(const std::vector<DeviationCell>& worst,
                                                       const Workpiece& part, const Mesh& design);

}  // namespace millfield
