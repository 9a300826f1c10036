#include "nc/gcode/unsupported_languages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/text.hpp"
#include "nc/control/word_address.hpp"

namespace millfield::gcode {
namespace {

/// The marks are looked for on the line that failed, and on this many from the program's start.
constexpr std::uint32_t lines_searched = 200;

bool contains_any(std::string_view code, std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(
        marks, [&](std::string_view mark) { return code.find(mark) != std::string_view::npos; });
}

/// The language that a line has a mark of, or null. The marks are written as stripped code.
const char* language_marked_in(std::string_view line) {
    const std::string code = strip_line(line).code;
    // A LinuxCNC name may hold any of them.
    if (contains_any(code, {"#<", "O<"})) return nullptr;
    if (contains_any(code, {"BEGINPGM", "TOOLCALL", "BLKFORM", "CYCLDEF", "FMAX", "G71*", "G70*"}))
        return "Heidenhain";
    const bool siemens = contains_any(
        code, {"%_N_", "CYCLE8", "DEFREAL", "DEFINT", "SUPA", "TRAORI", "TRAFOOF", "G710", "G641",
               "G642", "T=\"", "CR=", "MCALL", "WORKPIECE", "=AC", "=IC"});
    return siemens || code.ends_with("MSG") ? "Siemens Sinumerik" : nullptr;
}

}  // namespace

std::optional<std::string> unsupported_language_message(const SourceText& source,
                                                        std::uint32_t line) {
    const char* language =
        line <= source.line_count() ? language_marked_in(source.line(line)) : nullptr;
    for (std::uint32_t i = 1;
         language == nullptr && i <= std::min(lines_searched, source.line_count()); ++i)
        language = language_marked_in(source.line(i));
    const std::string name = upper(source.name());
    if (language == nullptr && (name.ends_with(".MPF") || name.ends_with(".SPF")))
        language = "Siemens Sinumerik";
    if (language == nullptr) return std::nullopt;
    return fmt::format(
        "this is a {} program, which Millfield does not read; post it for Fanuc, Haas or "
        "LinuxCNC, or give the CAM system's APT file",
        language);
}

}  // namespace millfield::gcode
