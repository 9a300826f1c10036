#include "nc/gcode/lexer.hpp"

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

/// The length of the comment that opens `text`, or 0 if nothing closes it. Brackets nest, but a
/// control that knows no nesting runs "(a (b) X1", and so the last bracket closes that.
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

std::optional<std::vector<SpeltWord>> spelling_of(std::string_view line) {
    std::vector<SpeltWord> words;
    while (!line.empty() && line.front() != ';') {
        const char first = line.front();
        if (const std::size_t skipped = first == '(' ? comment_length(line) : blank_length(line)) {
            line.remove_prefix(skipped);
            continue;
        }
        const char* start = line.data();
        line.remove_prefix(std::min(line.find_first_not_of(" \t", 1), line.size()));
        const std::string_view number = line.substr(0, line.find_first_not_of("+-.0123456789"));
        const std::optional<double> value = parse_number(number);
        if (!value || (!is_letter(first) && first != '@' && first != '^')) return std::nullopt;
        const std::size_t point = number.find('.');
        const bool has_point = point != std::string_view::npos;
        words.push_back({{*value, upper(first), has_point},
                         start,
                         number,
                         has_point ? static_cast<int>(number.size() - point - 1) : 0});
        line.remove_prefix(number.size());
    }
    return words;
}

Stripped strip(std::string_view line) {
    Stripped stripped;
    while (!line.empty() && line.front() != ';' && !stripped.unclosed) {
        const bool comment = line.front() == '(';
        const std::size_t skipped = comment ? comment_length(line) : blank_length(line);
        stripped.unclosed = comment && skipped == 0;
        if (comment && skipped > 0) stripped.comments.push_back(line.substr(1, skipped - 2));
        if (!comment && skipped == 0) stripped.code += upper(line.front());
        line.remove_prefix(std::max<std::size_t>(skipped, 1));
    }
    if (line.size() > 1 && !stripped.unclosed) stripped.comments.push_back(line.substr(1));
    return stripped;
}

Decimal take_number(std::string_view& code) {
    const std::size_t sign = code.starts_with('-') || code.starts_with('+') ? 1 : 0;
    const std::string_view digits = code.substr(0, code.find_first_not_of("0123456789.", sign));
    const std::optional<double> value = parse_number(digits);
    if (!value)
        throw ParseError("{} is not a usable number; mend it",
                         quote(digits.empty() ? code : digits));
    code.remove_prefix(digits.size());
    return {*value + 0.0, digits.find('.') != std::string_view::npos};
}

}  // namespace millfield::gcode
