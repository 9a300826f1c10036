#include "io/text/encoding.hpp"

#include <algorithm>
#include <bit>

namespace millfield {
namespace {

void append_utf8(std::uint32_t code, LargeVector<char>& out) {
    const unsigned more = utf8_size(code) - 1;
    const std::uint32_t lead = more == 0 ? 0 : 0xFF80U >> more;
    out.push_back(static_cast<char>(lead | code >> (6 * more)));
    for (unsigned i = more; i-- > 0;) {
        out.push_back(static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU)));
    }
}

}  // namespace

/// UTF-16 without its mark still shows itself: nearly every other byte of an NC file is zero.
Encoding encoding_of(std::string_view bytes) {
    using namespace std::string_view_literals;
    constexpr std::size_t most_pairs = 2048;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
    if (bytes.starts_with("\xFF\xFE")) return {2, false};
    if (bytes.starts_with("\xFE\xFF")) return {2, true};
    const std::size_t pairs = std::min(bytes.size() / 2, most_pairs);
    std::size_t little = 0;
    std::size_t big = 0;
    for (std::size_t i = 0; i < pairs; ++i) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    }
    return 2 * std::max(little, big) > pairs ? Encoding{2, big > little} : Encoding{};
}

std::uint32_t first_unit(std::string_view bytes, Encoding encoding) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < encoding.unit_size; ++i) {
        const std::size_t place = encoding.big_endian ? i : encoding.unit_size - 1 - i;
        code = code << 8U | static_cast<unsigned char>(bytes[place]);
    }
    return code;
}

unsigned utf8_size(std::uint32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

bool is_utf8(std::string_view text) {
    int awaited = 0;
    for (const char c : text) {
        const int ones = std::countl_one(static_cast<unsigned char>(c));
        if ((awaited > 0) != (ones == 1) || ones > 4) return false;
        awaited = awaited > 0 ? awaited - 1 : std::max(ones - 1, 0);
    }
    return awaited == 0;
}

LargeVector<char> narrowed(std::string_view wide, Encoding encoding) {
    LargeVector<char> out;
    out.reserve(wide.size() / encoding.unit_size + 1);
    std::uint32_t high_surrogate = 0;
    for (; wide.size() >= encoding.unit_size; wide.remove_prefix(encoding.unit_size)) {
        const std::uint32_t code = first_unit(wide, encoding);
        if (code >> 10U == 0xD800U >> 10U) {
            high_surrogate = code & 0x3FFU;
        } else if (code >> 10U == 0xDC00U >> 10U) {
            append_utf8(0x10000 + (high_surrogate << 10U | (code & 0x3FFU)), out);
        } else {
            append_utf8(code, out);
        }
    }
    return out;
}

}  // namespace millfield
