#include "nc/control/syntax.hpp"

#include "core/support/assert.hpp"
#include "core/support/text.hpp"

namespace millfield {

SyntaxToken Syntax::take_token(std::string_view& line) const {
    MILLFIELD_ASSERT(!line.empty());
    TokenKind kind = TokenKind::comment;
    std::size_t length = comment_length(line);
    if (length == 0) {
        while (length < line.size() && is_letter(line[length])) ++length;
        kind = length > 0 ? kind_of(line.substr(0, length)) : TokenKind::plain;
        const auto continues = [&] {
            if (kind != TokenKind::plain) return is_digit(line[length]) || line[length] == '.';
            return !is_letter(line[length]) && comment_length(line.substr(length)) == 0;
        };
        while (length < line.size() && continues()) ++length;
    }
    const SyntaxToken token{kind, line.substr(0, length)};
    line.remove_prefix(length);
    return token;
}

}  // namespace millfield
