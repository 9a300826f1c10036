#include "nc/control/word_address.hpp"

#include <algorithm>

#include "core/support/parse_error.hpp"

namespace millfield {

std::size_t bracket_comment_length(std::string_view text) {
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
        if (depth == 0) return i + 1;
    }
    // A control that knows no nesting runs "(a (b) X1", so the last bracket closes that comment.
    return text.rfind(')') + 1;
}

std::size_t blank_length(std::string_view text) {
    // Web pages and word processors leave no-break spaces, and joined files leave byte order marks.
    for (const std::string_view blank : {"\xC2\xA0", "\xA0", "\xEF\xBB\xBF"}) {
        if (text.starts_with(blank)) return blank.size();
    }
    return is_blank(text.front()) ? 1 : 0;
}

StrippedLine strip_line(std::string_view line) {
    StrippedLine stripped;
    while (!line.empty() && line.front() != ';') {
        std::size_t length = 0;
        if (line.front() == '(') {
            length = bracket_comment_length(line);
            stripped.has_unclosed_comment = length == 0;
            if (length == 0) return stripped;
            stripped.comments.push_back(line.substr(1, length - 2));
        } else {
            // Latin-1's no-break space is also the last byte of some letters in UTF-8.
            const bool ends_letter = line.front() == '\xA0' && !stripped.code.empty() &&
                                     static_cast<unsigned char>(stripped.code.back()) > 0x7F;
            length = ends_letter ? 0 : blank_length(line);
            if (length == 0) stripped.code += upper(line.front());
        }
        line.remove_prefix(std::max<std::size_t>(length, 1));
    }
    if (line.size() > 1) stripped.comments.push_back(line.substr(1));
    return stripped;
}

Decimal take_word_number(std::string_view& code) {
    const std::size_t sign = code.starts_with('-') || code.starts_with('+') ? 1 : 0;
    const std::string_view digits = code.substr(0, code.find_first_not_of("0123456789.", sign));
    const std::optional<double> value = parse_number(digits);
    if (!value)
        throw ParseError("{} is not a usable number; mend it",
                         quote(digits.empty() ? code : digits));
    code.remove_prefix(digits.size());
    // Adding zero turns -0 into 0.
    return {*value + 0.0, digits.find('.') != std::string_view::npos};
}

}  // namespace millfield
