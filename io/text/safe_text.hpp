#pragma once

// Makes text from a user's files safe to put into a terminal, a report or a web page.

#include <string>
#include <string_view>

namespace millfield {

/// `bytes` as valid UTF-8 on one line. Invalid bytes become U+FFFD, a tab becomes a space, and a
/// character that could steer a terminal or the direction of writing becomes '?'.
[[nodiscard]] std::string printable(std::string_view bytes);

/// The printable text, escaped for XML and HTML: between tags, or in a double-quoted attribute.
[[nodiscard]] std::string markup_text(std::string_view bytes);

}  // namespace millfield
