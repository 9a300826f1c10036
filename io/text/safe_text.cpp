#include "io/text/safe_text.hpp"

#include <unicode/unistr.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace millfield {
namespace {

/// Whether a character is a control, breaks a line, changes the direction of writing, or is one of
/// the two that XML cannot hold.
bool is_unprintable(UChar32 code) {
    static constexpr std::array<std::array<UChar32, 2>, 5> ranges = {
        {{0, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}, {0xFFFE, 0xFFFF}}};
    return std::ranges::any_of(
        ranges, [&](const auto& range) { return code >= range[0] && code <= range[1]; });
}

}  // namespace

std::string printable(std::string_view bytes) {
    icu::UnicodeString characters = icu::UnicodeString::fromUTF8(bytes);
    // All unprintable characters are single UTF-16 code units, so surrogate pairs pass untouched.
    for (std::int32_t i = 0; i < characters.length(); ++i) {
        if (is_unprintable(characters[i]))
            characters.setCharAt(i, characters[i] == '\t' ? ' ' : '?');
    }
    std::string text;
    characters.toUTF8String(text);
    return text;
}

std::string markup_text(std::string_view bytes) {
    std::string text;
    for (const char c : printable(bytes)) {
        switch (c) {
            case '&': text += "&amp;"; break;
            case '<': text += "&lt;"; break;
            case '>': text += "&gt;"; break;
            case '"': text += "&quot;"; break;
            default: text += c;
        }
    }
    return text;
}

}  // namespace millfield
