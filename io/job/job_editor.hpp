#pragma once

// Changes the text of an existing job file in place, so that the user's comments and layout stay.

#include <string>
#include <vector>

#include "core/support/source_text.hpp"
#include "io/job/job_sections.hpp"

namespace millfield {

/// Changes `file`, which is UTF-8 and reads as the sections `from`, so that it reads as `to`. Only
/// what differs is touched. TOML has more layouts than this handles, so the caller must check the
/// result by reading it.
[[nodiscard]] std::string edited_job(const SourceText& file, const std::vector<JobSection>& from,
                                     const std::vector<JobSection>& to);

}  // namespace millfield
