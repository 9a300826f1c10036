#pragma once

// Reads files, and turns their bytes into the SourceText that every text format's reader takes.
//
// The rest of io/text: encoding.hpp deals with character encodings, splice.hpp writes edits back in
// a file's own encoding, and safe_text.hpp makes a user's text safe to show.

#include <filesystem>
#include <string>
#include <string_view>

#include "core/support/large_vector.hpp"
#include "core/support/source_text.hpp"

namespace millfield {

/// This keeps offsets into a text within 32 bits.
inline constexpr std::size_t max_file_bytes = 2'000'000'000;

/// A file's bytes. Throws InputError if it is missing, or is larger than `max_file_bytes`.
[[nodiscard]] LargeVector<char> read_file(const std::filesystem::path& path);

/// The text of a file, whatever its encoding and line ends. Throws InputError as `read_file` does,
/// and if the file is not text.
[[nodiscard]] SourceText load_text(const std::filesystem::path& path);

/// Like `load_text`, for bytes that are already in memory. Messages call them `name`.
[[nodiscard]] SourceText decode_text(std::string name, std::string_view bytes);

/// Whether `bytes` start as text does, with hardly any control characters.
[[nodiscard]] bool is_text(std::string_view bytes);

/// `file` as valid UTF-8, for a parser or a display that needs more than ASCII. An 8-bit file that
/// is not UTF-8 is read as Latin-1.
[[nodiscard]] SourceText as_utf8(const SourceText& file);

}  // namespace millfield
