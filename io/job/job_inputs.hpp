#pragma once

#include "core/model/job.hpp"

namespace millfield {

/// Those that it names as programs, fixtures, stock and tool table. Also its own file and its
/// design.
[[nodiscard]] std::vector<std::filesystem::path> input_files_of(const Job& job);

}  // namespace millfield
