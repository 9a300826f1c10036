#pragma once

// The numbers of a job's [verify] table and their ranges, which job files, the command line and the
// viewer share.

#include <array>
#include <optional>
#include <string_view>

#include "core/model/job.hpp"

namespace millfield {

/// A key of the table, and the range in mm that its value must lie in.
struct InspectionKey {
    std::string_view name;
    std::optional<double> Inspection::* value;
    double min;
    double max;
};

inline constexpr std::array inspection_keys = {
    InspectionKey{"tolerance", &Inspection::tolerance, 0.001, 100},
    InspectionKey{"clearance", &Inspection::clearance, 0, 100},
    InspectionKey{"graze", &Inspection::graze, 0.001, 1},
};

/// Returns which number is out of its range, or nothing if none is.
[[nodiscard]] std::optional<ValidationError> validate(const Inspection& inspection);

}  // namespace millfield
