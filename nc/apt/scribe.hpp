#pragma once

#include "nc/text_file.hpp"
#include "nc/transcript.hpp"

namespace millfield::apt {

/// For a file that has run. `units` are those in force at its start.
void transcribe(const TextFile& file, Units units, Transcript& transcript);

}  // namespace millfield::apt
