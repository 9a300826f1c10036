#pragma once

#include "core/support/source_text.hpp"
#include "nc/control/read_context.hpp"

namespace millfield::gcode {

/// Runs a G-code program from its first line to its end.
void run_program(SourceText file, const ReadContext& reading);

}  // namespace millfield::gcode
