#include "io/text/safe_text.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace millfield {
namespace {

std::string mended_utf8(std::string_view bytes) {
    using nlohmann::json;
    return json::parse(json(bytes).dump(-1, ' ', false, json::error_handler_t::replace));
}

/// Removes and returns the first character of valid UTF-8.
std::string_view take_character(std::string_view& text) {
    std::size_t length = 1;
    while (length < text.size() && static_cast<unsigned char>(text[length]) >> 6U == 2) ++length;
    const std::string_view character = text.substr(0, length);
    text.remove_prefix(length);
    return character;
}

char32_t code_of(std::string_view character) {
    char32_t code = static_cast<unsigned char>(character[0]);
    if (character.size() > 1) code &= 0x7FU >> character.size();
    for (const char c : character.substr(1)) code = code << 6U | (static_cast<unsigned>(c) & 0x3FU);
    return code;
}

/// Controls, line breaks, changes of direction, and the two characters that XML cannot hold.
bool is_barred(char32_t code) {
    static constexpr std::array<std::array<char32_t, 2>, 5> ranges = {
        {{0, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}, {0xFFFE, 0xFFFF}}};
    return std::ranges::any_of(
        ranges, [&](const auto& range) { return code >= range[0] && code <= range[1]; });
}

}  // namespace

std::string printable(std::string_view bytes) {
    const std::string valid = mended_utf8(bytes);
    std::string text;
    for (std::string_view rest = valid; !rest.empty();) {
        const std::string_view character = take_character(rest);
        text += character == "\t" ? " " : is_barred(code_of(character)) ? "?" : character;
    }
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
