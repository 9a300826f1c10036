#pragma once

// The main loop of the G-code front end. For each line that ProgramFlow chooses, it evaluates the
// macro language and hands the resulting block to the Interpreter.

#include "core/support/source_text.hpp"
#include "nc/control/read_context.hpp"
#include "nc/gcode/transcript_recorder.hpp"

namespace millfield::gcode {

/// Runs a program from its first line to its end, and throws InputError at a line that cannot be
/// run. Unless `recorder` is null, it is told of each line that runs in the program's own file.
void run_program(const SourceText& source, const ReadContext& context,
                 TranscriptRecorder* recorder);

}  // namespace millfield::gcode
