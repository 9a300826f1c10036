#pragma once

#include "octree/workpiece.hpp"

namespace millfield {

struct Volume {
    double mm3 = 0;
    double standard_error_mm3 = 0;
};

/// What has been cut from the stock. Emptied cells count exactly. Cells that the surface crosses
/// are measured along exact rays, and divided until the standard error is below `relative_error`.
/// The rays are seeded by their cells, so the result is the same on every run.
[[nodiscard]] Volume removed_volume(const Workpiece& part, Progress& progress,
                                    double relative_error = 1.2e-4);

}  // namespace millfield
