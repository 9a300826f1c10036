#include "io/text/base64.hpp"

#include <resolv.h>

#include <vector>

namespace millfield {

std::string base64_of(std::string_view bytes) {
    const std::vector<unsigned char> source(bytes.begin(), bytes.end());
    std::string text((bytes.size() + 2) / 3 * 4, '\0');
    // The C library also writes a closing NUL, for which a std::string has room.
    b64_ntop(source.data(), source.size(), text.data(), text.size() + 1);
    return text;
}

}  // namespace millfield
