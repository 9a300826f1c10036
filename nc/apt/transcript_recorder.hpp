#pragma once

// Makes the Transcript of an APT file. Its records run in the order of the text, so a second pass
// over them is enough, and the interpreter need not take part.

#include "nc/control/read_context.hpp"
#include "nc/control/transcript.hpp"

namespace millfield::apt {

/// The transcript of a file that has run in `context` without an error.
[[nodiscard]] Transcript record_transcript(const SourceText& source, const ReadContext& context);

}  // namespace millfield::apt
