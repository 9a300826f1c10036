#pragma once

#include <string>
#include <vector>

#include "io/job/job_sections.hpp"

namespace millfield {

/// Changes a job file that reads as the sections `from` so that it reads as `to`, and touches only
/// what differs. TOML has more layouts than this knows, so check the result by reading it.
[[nodiscard]] std::string edited_job(const std::string& text, const std::vector<JobSection>& from,
                                     const std::vector<JobSection>& to);

}  // namespace millfield
