#pragma once

// The front end for APT and CLSF, the cutter-location files of NX, Creo, CATIA and SolidWorks CAM.
// A new record gets a branch in interpreter.cpp, and leaves the lists of vocabulary.cpp.
//
//   record         splits the text into records
//   interpreter    executes each on nc/control, with tool_records, cutters and cycle_records
//   vocabulary     knows which other records are harmless, and recognises the language
//
// transcript_recorder and feed_writer serve the rewriting of feeds.

#include <cstddef>
#include <string_view>

#include "core/support/source_text.hpp"
#include "nc/control/read_context.hpp"
#include "nc/control/syntax.hpp"
#include "nc/control/transcript.hpp"

namespace millfield::apt {

// These are the members of a Language, which nc/languages.hpp describes.

[[nodiscard]] bool recognises(const SourceText& source);
void run(const SourceText& source, const ReadContext& context);
[[nodiscard]] Transcript transcribe(const SourceText& source, const ReadContext& context);
[[nodiscard]] std::size_t comment_length(std::string_view text);
[[nodiscard]] TokenKind token_kind(std::string_view letters);

}  // namespace millfield::apt
