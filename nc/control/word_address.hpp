#pragma once

// The word address format: letters with numbers, as in `G1 X-2.5`, among blanks and comments.
// G-code is written in it, and so is LinuxCNC's tool table. What the words mean is not known here.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/text.hpp"

namespace millfield {

/// The length of the comment in round brackets that `text` starts with, or 0 if nothing closes it.
[[nodiscard]] std::size_t bracket_comment_length(std::string_view text);

/// The length in bytes of the blank that `text` starts with, or 0 if it starts with none.
[[nodiscard]] std::size_t blank_length(std::string_view text);

/// A line, separated into its code and its comments.
struct StrippedLine {
    /// The line in capitals, without blanks or comments.
    std::string code;
    /// What stands in round brackets or after a semicolon. These point into the line.
    std::vector<std::string_view> comments;
    /// A comment's bracket was never closed, so it ran to the end of the line.
    bool has_unclosed_comment = false;
};

[[nodiscard]] StrippedLine strip_line(std::string_view line);

/// Removes and returns the number that stripped code starts with. Throws ParseError if there is
/// none.
[[nodiscard]] Decimal take_word_number(std::string_view& code);

}  // namespace millfield
