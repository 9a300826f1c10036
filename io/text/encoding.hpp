#pragma once

#include <cstdint>
#include <string_view>

#include "core/support/large_vector.hpp"

namespace millfield {

/// One byte a unit is UTF-8 or Latin-1.
struct Encoding {
    std::size_t unit_size = 1;
    bool big_endian = false;
};

[[nodiscard]] Encoding encoding_of(std::string_view bytes);
/// The code unit that `bytes` start with.
[[nodiscard]] std::uint32_t first_unit(std::string_view bytes, Encoding encoding);
[[nodiscard]] unsigned utf8_size(std::uint32_t code);
[[nodiscard]] bool is_utf8(std::string_view text);
/// As UTF-8. Single bytes are taken to be Latin-1.
[[nodiscard]] LargeVector<char> narrowed(std::string_view wide, Encoding encoding);

}  // namespace millfield
