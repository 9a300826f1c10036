#include "nc/gcode/front_end.hpp"

#include <utility>

#include "core/support/text.hpp"
#include "nc/control/word_address.hpp"
#include "nc/gcode/runner.hpp"

namespace millfield::gcode {

bool recognises(const SourceText& /*source*/) {
    return true;
}

void run(const SourceText& source, const ReadContext& context) {
    run_program(source, context, nullptr);
}

Transcript transcribe(const SourceText& source, const ReadContext& context) {
    TranscriptRecorder recorder(source);
    run_program(source, context, &recorder);
    return std::move(recorder).finish(context.job.implied_point);
}

std::size_t comment_length(std::string_view text) {
    if (text.starts_with(';')) return text.size();
    if (!text.starts_with('(')) return 0;
    const std::size_t length = bracket_comment_length(text);
    return length > 0 ? length : text.size();
}

TokenKind token_kind(std::string_view letters) {
    if (letters.size() > 1) return TokenKind::code;
    switch (upper(letters[0])) {
        case 'G':
        case 'M':
        case 'T': return TokenKind::code;
        case 'F':
        case 'S': return TokenKind::rate;
        case 'N':
        case 'O': return TokenKind::label;
        default: return TokenKind::plain;
    }
}

}  // namespace millfield::gcode
