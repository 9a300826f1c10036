#pragma once

// Reads a job's NC programs into a toolpath. This is the way into nc/, whose parts are:
//
//   languages    the table that says which language a text is in
//   gcode, apt   a front end for each language, which parses it and drives the control
//   control      what all languages share: frames, compensation, cycles, tools and the path
//   rewrite      gives programs new feeds, through each front end's FeedWriter
//
// control includes no front end, no front end includes another, and only the table includes them.

#include <cstddef>
#include <functional>

#include "core/model/job.hpp"
#include "core/model/toolpath.hpp"
#include "core/support/progress.hpp"
#include "core/support/source_text.hpp"
#include "nc/control/program_files.hpp"

namespace millfield {

struct ReadContext;

/// Runs the job's programs in order. Throws InputError at the first line that cannot be run.
[[nodiscard]] Toolpath read_programs(const Job& job, const ProgramFiles& files, Warnings& warnings,
                                     Progress& progress);

/// Runs the job's program with this index in the given context.
using RunProgram = std::function<void(std::size_t program, const ReadContext& context)>;

/// The same, for a caller that has other texts for the programs or wants their transcripts.
[[nodiscard]] Toolpath read_programs(const Job& job, const ProgramFiles& files, Warnings& warnings,
                                     Progress& progress, const RunProgram& run);

/// Runs one program that is already in memory, in place of the job's own. It may make no moves.
[[nodiscard]] Toolpath read_program(const SourceText& source, const Job& job,
                                    const ProgramFiles& files, Warnings& warnings);

}  // namespace millfield
