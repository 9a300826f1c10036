#include "core/support/text.hpp"

#include <unicode/utf8.h>

namespace millfield {

std::string quote(std::string_view text) {
    constexpr std::size_t max_bytes = 40;
    const bool is_cut = text.size() > max_bytes;
    auto length = static_cast<std::int32_t>(std::min(text.size(), max_bytes));
    if (is_cut) U8_TRUNCATE_IF_INCOMPLETE(text.data(), 0, length);
    std::string shown(text.substr(0, length));
    std::ranges::replace_if(shown, [](unsigned char c) { return c < ' '; }, '?');
    return std::string(1, '\'').append(shown).append(is_cut ? "...'" : "'");
}

}  // namespace millfield
