#pragma once

#include "core/support/source_text.hpp"
#include "nc/control/read_context.hpp"

namespace millfield::apt {

void run_program(const SourceText& file, const ReadContext& reading);

}  // namespace millfield::apt
