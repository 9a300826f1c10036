#include "nc/apt/front_end.hpp"

#include "nc/apt/interpreter.hpp"
#include "nc/apt/transcript_recorder.hpp"
#include "nc/apt/vocabulary.hpp"

namespace millfield::apt {

bool recognises(const SourceText& source) {
    return has_apt_words(source);
}

void run(const SourceText& source, const ReadContext& context) {
    run_program(source, context);
}

Transcript transcribe(const SourceText& source, const ReadContext& context) {
    run_program(source, context);
    return record_transcript(source, context);
}

std::size_t comment_length(std::string_view text) {
    return text.starts_with("$$") ? text.size() : 0;
}

/// A single letter is the E of an exponent, or part of some free text.
TokenKind token_kind(std::string_view letters) {
    return letters.size() > 1 ? TokenKind::code : TokenKind::plain;
}

}  // namespace millfield::apt
