#include "app/viewer/syntax.hpp"

#include "core/support/text.hpp"

namespace millfield::viewer {
namespace {

std::size_t comment_length(std::string_view text) {
    if (text.starts_with(';') || text.starts_with("$$") || text.starts_with("# "))
        return text.size();
    if (!text.starts_with('(')) return 0;
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
        if (depth == 0) return i + 1;
    }
    return text.size();
}

TokenKind token_of(std::string_view letters) {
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

}  // namespace

std::pair<TokenKind, std::string_view> take_token(std::string_view& line) {
    TokenKind token = TokenKind::comment;
    std::size_t length = comment_length(line);
    if (length == 0) {
        while (length < line.size() && is_letter(line[length])) ++length;
        token = length > 0 ? token_of(line.substr(0, length)) : TokenKind::plain;
        const auto goes_on = [&] {
            if (token != TokenKind::plain) return is_digit(line[length]) || line[length] == '.';
            return !is_letter(line[length]) && comment_length(line.substr(length)) == 0;
        };
        while (length < line.size() && goes_on()) ++length;
    }
    const std::string_view taken = line.substr(0, length);
    line.remove_prefix(length);
    return {token, taken};
}

}  // namespace millfield::viewer
