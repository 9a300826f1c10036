#pragma once

#include "octree/workpiece.hpp"

namespace millfield {

struct Volume {
    double mm3 = 0;
    double standard_error_mm3 = 0;
};

/// Four of these are within the 0.05 % that is promised.
inline constexpr double usual_volume_error = 1.2e-4;

/// What has been cut from the stock. Emptied cells count exactly. Cells that the surface crosses
/// are measured along exact rays, and divided until the standard error is below `relative_error`.
/// The rays are seeded by their cells, so the result is the same on every run.
[[nodiscard]] Volume removed_volume(const Workpiece& part, Progress& progress,
                                    double relative_error = usual_volume_error);

/// What the last operation has cut from `blank`, which holds all the earlier ones, to leave `part`.
/// The error is relative to that alone, however much was gone before.
[[nodiscard]] Volume removed_from(const Workpiece& blank, const Workpiece& part,
                                  Progress& progress);

/// The stock's volume less what has been cut, in mm³.
[[nodiscard]] double remaining_volume(const Workpiece& part, Progress& progress);

}  // namespace millfield
