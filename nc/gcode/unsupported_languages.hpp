#pragma once

// Recognises Sinumerik and Heidenhain programs once they have failed as G-code, so that the refusal
// can name the language and not some word of it.

#include <cstdint>
#include <optional>
#include <string>

#include "core/support/source_text.hpp"

namespace millfield::gcode {

/// The message for a program that has failed at `line`, if it has the marks of such a language.
[[nodiscard]] std::optional<std::string> unsupported_language_message(const SourceText& source,
                                                                      std::uint32_t line);

}  // namespace millfield::gcode
