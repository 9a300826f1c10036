#pragma once

#include "core/job.hpp"

namespace millfield {

/// Those that it names as programs, fixtures, stock and tool table. The design is not among them.
[[nodiscard]] std::vector<std::filesystem::path> input_files_of(const Job& job);

}  // namespace millfield
