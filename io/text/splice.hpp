#pragma once

// Carries edits of a SourceText over to the bytes of the file that it was read from.

#include <span>
#include <string>
#include <string_view>

#include "core/support/source_text.hpp"

namespace millfield {

/// The file `bytes` with `edits` made, and every other byte as it was. The edits are in order and
/// do not overlap. Their text is put into the file's encoding, and each '\n' in it becomes the line
/// end (LF, CR LF or CR) of the line that is edited.
[[nodiscard]] std::string spliced(std::string_view bytes, std::span<const TextEdit> edits);

}  // namespace millfield
