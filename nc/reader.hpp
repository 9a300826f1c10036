#pragma once

#include <functional>

#include "core/model/job.hpp"
#include "core/model/operation.hpp"
#include "core/support/progress.hpp"
#include "core/support/source_text.hpp"
#include "nc/control/program_files.hpp"
#include "nc/control/transcript.hpp"

namespace millfield {

/// Runs the job's programs in order. Throws InputError at the first line that cannot be run.
[[nodiscard]] Toolpath read_programs(const Job& job, const ProgramFiles& files, Warnings& warnings,
                                     Progress& progress);

/// The same, with the text that `load` gives for each program's index.
/// `transcripts`, unless it is null, gets one for each program.
[[nodiscard]] Toolpath read_programs(const Job& job, const ProgramFiles& files,
                                     const std::function<SourceText(std::size_t)>& load,
                                     Warnings& warnings, Progress& progress,
                                     std::vector<Transcript>* transcripts);

/// Runs one program that is already in memory, in place of the job's own.
[[nodiscard]] Toolpath read_program(SourceText file, const Job& job, const ProgramFiles& files,
                                    Warnings& warnings);

}  // namespace millfield
