#pragma once

#include "core/job.hpp"
#include "nc/text_file.hpp"

namespace millfield {

/// Paths in the job are relative to the file's folder. Throws InputError, for an unknown key too.
[[nodiscard]] Job read_job_file(const TextFile& file);

}  // namespace millfield
