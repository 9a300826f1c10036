#pragma once

// Writes a job file, afresh or over an old one. job_reader.hpp reads it back as the same job.

#include <filesystem>
#include <string>

#include "core/model/job.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

/// The text of a job file that will be saved at `saved_at`. A file has no keys for `default_tool`,
/// `until` and `limits`. Throws InputError if the job has no program, a mesh with no file, or a
/// name that is not UTF-8.
[[nodiscard]] std::string job_file_of(const Job& job, const std::filesystem::path& saved_at);

/// The same, with the comments and layout of `old` wherever nothing has changed. If `old` is not a
/// job, or its layout cannot take the change, only the comments at its top are kept.
[[nodiscard]] std::string job_file_of(const Job& job, const std::filesystem::path& saved_at,
                                      const SourceText& old);

}  // namespace millfield
