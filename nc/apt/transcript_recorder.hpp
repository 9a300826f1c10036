#pragma once

#include "core/support/source_text.hpp"
#include "nc/control/transcript.hpp"

namespace millfield::apt {

/// For a file that has run. `units` are those in force at its start.
void transcribe(const SourceText& file, Units units, Transcript& transcript);

}  // namespace millfield::apt
