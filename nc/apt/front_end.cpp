#include "nc/apt/front_end.hpp"

#include "nc/apt/interpreter.hpp"
#include "nc/apt/vocabulary.hpp"

namespace millfield::apt {

bool recognises(const SourceText& source) {
    return is_apt(source.text());
}

void run(const SourceText& source, const ReadContext& context) {
    run_program(source, context);
}

Transcript transcribe(const SourceText& source, const ReadContext& context) {
    Transcript transcript;
    ReadContext recording = context;
    recording.transcript = &transcript;
    run(source, recording);
    return transcript;
}

std::size_t comment_length(std::string_view text) {
    return text.starts_with("$$") ? text.size() : 0;
}

/// A single letter is the E of an exponent, or part of some free text.
TokenKind token_kind(std::string_view letters) {
    return letters.size() > 1 ? TokenKind::code : TokenKind::plain;
}

}  // namespace millfield::apt
