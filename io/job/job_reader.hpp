#pragma once

// Reads a job file, which is TOML. docs/jobs.md lists its keys, and job_writer.hpp writes one.

#include "core/model/job.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

/// Paths in the file are taken as relative to its folder. Throws InputError, also for an unknown
/// key.
[[nodiscard]] Job read_job_file(const SourceText& file);

/// Throws InputError for a file that is too large to be a job.
void check_job_size(const SourceText& file);

/// The path of the file `name` that `job_file` refers to. Backslashes count as slashes, since the
/// job may have been written on Windows.
[[nodiscard]] std::filesystem::path path_beside(const std::string& job_file, std::string name);

}  // namespace millfield
