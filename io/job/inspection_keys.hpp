#pragma once

#include "core/model/job.hpp"

namespace millfield {

/// A number of a job's [verify] table, and the range that it must lie in.
struct InspectionKey {
    std::string_view name;
    std::optional<double> Inspection::* value;
    double least;
    double most;
};

inline constexpr std::array inspection_keys = {
    InspectionKey{"tolerance", &Inspection::tolerance, 0.001, 100},
    InspectionKey{"clearance", &Inspection::clearance, 0, 100},
    InspectionKey{"graze", &Inspection::graze, 0.001, 1},
};

/// Why nothing can be held to these numbers, if so.
[[nodiscard]] std::optional<ValidationError> validate(const Inspection& inspection);

}  // namespace millfield
