#pragma once

// Users' text, made fit for what we write.

#include <string>
#include <string_view>

namespace millfield {

/// Valid UTF-8 on one line, with nothing that steers a terminal or the direction of writing.
[[nodiscard]] std::string printable(std::string_view bytes);

/// The same for XML and HTML, between tags or in an attribute in double quotes.
[[nodiscard]] std::string markup_text(std::string_view bytes);

}  // namespace millfield
