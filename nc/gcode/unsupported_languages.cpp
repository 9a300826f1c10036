#include "nc/gcode/unsupported_languages.hpp"

#include <fmt/core.h>

#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

constexpr std::uint32_t lines_looked_at = 200;

bool has_any(std::string_view code, std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(
        marks, [&](std::string_view mark) { return code.find(mark) != std::string_view::npos; });
}

/// The marks are as `strip` leaves them, without blanks or anything in round brackets.
const char* language_of(std::string_view code) {
    // A LinuxCNC name may hold any of them.
    if (has_any(code, {"#<", "O<"})) return nullptr;
    if (has_any(code, {"BEGINPGM", "TOOLCALL", "BLKFORM", "CYCLDEF", "FMAX", "G71*", "G70*"}))
        return "Heidenhain";
    const bool siemens =
        has_any(code, {"%_N_", "CYCLE8", "DEFREAL", "DEFINT", "SUPA", "TRAORI", "TRAFOOF", "G710",
                       "G641", "G642", "T=\"", "CR=", "MCALL", "WORKPIECE", "=AC", "=IC"});
    return siemens || code.ends_with("MSG") ? "Siemens Sinumerik" : nullptr;
}

}  // namespace

std::optional<std::string> refusal_by_name(Tape& tape, std::uint32_t line) {
    const std::string name = upper(tape.file().name());
    const char* language =
        line <= tape.line_count() ? language_of(strip_line(tape.line(line).text).code) : nullptr;
    for (std::uint32_t i = 1;
         language == nullptr && i <= std::min(lines_looked_at, tape.line_count()); ++i) {
        language = language_of(strip_line(tape.line(i).text).code);
    }
    if (language == nullptr && (name.ends_with(".MPF") || name.ends_with(".SPF")))
        language = "Siemens Sinumerik";
    if (language == nullptr) return std::nullopt;
    return fmt::format(
        "this is a {} program, which Millfield does not read; post it for Fanuc, Haas or "
        "LinuxCNC, or give the CAM system's APT file",
        language);
}

}  // namespace millfield::gcode
