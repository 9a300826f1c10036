#pragma once

#include <span>
#include <string>
#include <string_view>

namespace millfield {

/// ASCII text that takes the place of a part of TextFile::text().
struct Splice {
    std::size_t at = 0;
    std::size_t length = 0;
    std::string text;
};

/// The `bytes` of a file with these changes, which must be in order and apart. New text is in the
/// file's encoding, and a '\n' in it becomes the end of the line that it is put into.
[[nodiscard]] std::string spliced(std::string_view bytes, std::span<const Splice> splices);

}  // namespace millfield
