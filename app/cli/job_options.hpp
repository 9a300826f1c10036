#pragma once

// The options that name a job and change it, such as --stock and --tool.

#include "app/cli/options.hpp"
#include "simulation/job_source.hpp"

namespace millfield {

/// The job's file, with a function that applies the options once it has been read. That function
/// throws InputError, with the option's name, if one cannot be used.
[[nodiscard]] JobSource job_source_of(const Options& options);

}  // namespace millfield
