#pragma once

// Executes the records of an APT file on nc/control.

#include "core/support/source_text.hpp"
#include "nc/control/read_context.hpp"

namespace millfield::apt {

/// Runs a file from its first record to FINI or its end. Throws InputError at a record that cannot
/// be run.
void run_program(const SourceText& source, const ReadContext& context);

}  // namespace millfield::apt
