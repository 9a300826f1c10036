#pragma once

#include "core/support/source_text.hpp"
#include "nc/control/reading.hpp"

namespace millfield::apt {

void run_program(const SourceText& file, const Reading& reading);

}  // namespace millfield::apt
