#include "nc/gcode/lexer.hpp"

#include "nc/fault.hpp"
#include "nc/text.hpp"

namespace millfield::gcode {
namespace {

/// The length of the comment that opens `text`, or 0 if nothing closes it. Brackets nest, but a
/// control that knows no nesting runs "(a (b) X1", and so the first bracket closes that.
std::size_t comment_length(std::string_view text) {
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
        if (depth == 0) return i + 1;
    }
    return text.rfind(')') + 1;
}

/// Web pages and word processors leave no-break spaces, and joined files leave byte order marks.
std::size_t blank_length(std::string_view text) {
    for (const std::string_view blank : {"\xC2\xA0", "\xA0", "\xEF\xBB\xBF"}) {
        if (text.starts_with(blank)) return blank.size();
    }
    return is_blank(text.front()) ? 1 : 0;
}

}  // namespace

bool lex_plain_line(const char*& at, std::vector<Word>& words) {
    while (true) {
        while (*at == ' ' || *at == '\r') ++at;
        if (!is_letter(*at)) return *at == '\n';
        const char letter = upper(*at++);
        while (*at == ' ') ++at;
        const std::optional<Decimal> number = take_short_decimal(at);
        if (!number) return false;
        Word& word = words.emplace_back();
        word.value = number->value;
        word.letter = letter;
        word.has_point = number->has_point;
    }
}

Stripped strip(std::string_view line) {
    Stripped stripped;
    while (!line.empty() && line.front() != ';' && !stripped.unclosed) {
        const std::size_t skipped = line.front() == '(' ? comment_length(line) : blank_length(line);
        stripped.unclosed = line.front() == '(' && skipped == 0;
        if (skipped == 0 && !stripped.unclosed) stripped.code += upper(line.front());
        line.remove_prefix(std::max<std::size_t>(skipped, 1));
    }
    return stripped;
}

Word take_word(char letter, std::string_view& code) {
    const std::size_t sign = code.starts_with('-') || code.starts_with('+') ? 1 : 0;
    const std::string_view digits = code.substr(0, code.find_first_not_of("0123456789.", sign));
    if (digits.size() == sign) throw Fault("{} has no number; give it one or remove it", letter);
    const std::optional<double> value = number_in(digits);
    if (!value) throw Fault("{} after {} is not a usable number; mend it", quote(digits), letter);
    code.remove_prefix(digits.size());
    if (code.size() > 1 && code[0] == ',' && is_digit(code[1])) {
        throw Fault("the number after {} has a decimal comma; write a point", letter);
    }
    return {*value + 0.0, letter, digits.find('.') != std::string_view::npos};
}

}  // namespace millfield::gcode
