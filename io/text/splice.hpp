#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/support/source_text.hpp"

namespace millfield {

/// The `bytes` of a file with these changes, which must be in order and apart. New text is in the
/// file's encoding, and a '\n' in it becomes the end of the line that it is put into.
[[nodiscard]] std::string spliced(std::string_view bytes, std::span<const TextEdit> splices);

}  // namespace millfield
