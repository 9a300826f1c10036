#pragma once

// The colours of a program's text.

#include <cstdint>
#include <string_view>
#include <utility>

namespace millfield::viewer {

enum class TokenKind : std::uint8_t { plain, comment, code, rate, label };

/// Removes and returns the start of a line that is coloured alike.
[[nodiscard]] std::pair<TokenKind, std::string_view> take_token(std::string_view& line);

}  // namespace millfield::viewer
