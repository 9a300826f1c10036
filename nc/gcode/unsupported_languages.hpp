#pragma once

#include <optional>
#include <string>

#include "nc/gcode/lexed_text.hpp"

namespace millfield::gcode {

/// For a program that has failed at `line`: a refusal that names its language, if it shows the
/// marks of one that is not G-code as Millfield reads it.
[[nodiscard]] std::optional<std::string> refusal_by_name(Tape& tape, std::uint32_t line);

}  // namespace millfield::gcode
