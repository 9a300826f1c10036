#pragma once

// Lists the files that a job reads, so that no output overwrites one and the viewer can watch them.

#include "core/model/job.hpp"

namespace millfield {

/// The job's own file, and its programs, fixtures, stock, tool table, design and saved workpiece.
/// Subprograms are not known until the programs have been read.
[[nodiscard]] std::vector<std::filesystem::path> input_files_of(const Job& job);

}  // namespace millfield
