#pragma once

#include "nc/reading.hpp"
#include "nc/text_file.hpp"

namespace millfield::gcode {

/// Runs a G-code program from its first line to its end.
void run_program(TextFile file, const Reading& reading);

}  // namespace millfield::gcode
