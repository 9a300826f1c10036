#pragma once

#include "app/commands/console.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// A job that has been read and cut.
struct Milled : PreparedJob {
    Workpiece part;
    double read_s = 0;
    double cut_s = 0;
};

/// Tells the user what had to be assumed.
[[nodiscard]] Milled mill_job(const Job& job, Console& console);

}  // namespace millfield
