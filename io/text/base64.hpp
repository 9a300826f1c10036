#pragma once

// Bytes as Base64 text, for pictures that are embedded in a page.

#include <string>
#include <string_view>

namespace millfield {

[[nodiscard]] std::string base64_of(std::string_view bytes);

}  // namespace millfield
