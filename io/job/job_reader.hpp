#pragma once

#include "core/model/job.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

/// Paths in the job are relative to the file's folder. Throws InputError, for an unknown key too.
[[nodiscard]] Job read_job_file(const SourceText& file);

/// Throws InputError for a file that is too large to be a job.
void check_job_size(const SourceText& file);

/// A job that was written on Windows may have backslashes.
[[nodiscard]] std::filesystem::path path_beside(const std::string& job_file, std::string name);

}  // namespace millfield
