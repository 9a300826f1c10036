#pragma once

// Splits a line of a program into the tokens that a listing colours. It never fails, and need not
// agree with the language's parser on a line that is wrong.

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace millfield {

enum class TokenKind : std::uint8_t {
    plain,
    comment,
    code,   ///< a command, such as G1, M6 or GOTO
    rate,   ///< a feed or a spindle speed
    label,  ///< the number of a line or a program
};

/// A run of characters that has one colour.
struct SyntaxToken {
    TokenKind kind;
    std::string_view text;
};

/// The rules by which one language is coloured.
struct Syntax {
    /// The length of the comment that `text` starts with, or 0 if it starts with none.
    std::size_t (*comment_length)(std::string_view text);
    /// The kind of a run of one or more letters, and of the number that follows it directly.
    TokenKind (*kind_of)(std::string_view letters);

    /// Removes and returns the first token of `line`, which must not be empty.
    [[nodiscard]] SyntaxToken take_token(std::string_view& line) const;
};

}  // namespace millfield
