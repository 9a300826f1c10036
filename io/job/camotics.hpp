#pragma once

// Imports a project of the CAMotics simulator as a job. Such files are only read.

#include "core/model/job.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

/// The programs, tools and stock of a CAMotics project, in JSON or in the older XML. Throws
/// InputError.
[[nodiscard]] Job read_camotics_project(const SourceText& file);

}  // namespace millfield
