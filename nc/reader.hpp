#pragma once

#include <functional>

#include "core/job.hpp"
#include "core/operation.hpp"
#include "core/progress.hpp"
#include "nc/text_file.hpp"
#include "nc/transcript.hpp"

namespace millfield {

/// The job that a path stands for: a job file, a CAMotics project, a saved workpiece or a bare
/// program.
[[nodiscard]] Job open_job(const std::filesystem::path& path);

/// Runs the job's programs in order. Throws InputError at the first line that cannot be run.
/// For a saved workpiece, these are the moves of its last operation.
[[nodiscard]] Toolpath read_programs(const Job& job, Warnings& warnings, Progress& progress);

/// The same for a job that is not saved, with the text that `load` gives for each program's index.
/// `transcripts`, unless it is null, gets one for each program.
[[nodiscard]] Toolpath read_programs(const Job& job,
                                     const std::function<TextFile(std::size_t)>& load,
                                     Warnings& warnings, Progress& progress,
                                     std::vector<Transcript>* transcripts);

/// The saved workpiece that `job` is, up to its `until`.
[[nodiscard]] History read_saved(const Job& job, Progress& progress);

/// Runs one program that is already in memory, in place of the job's own.
[[nodiscard]] Toolpath read_program(TextFile file, const Job& job, Warnings& warnings);

}  // namespace millfield
