#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/support/large_vector.hpp"
#include "core/support/source_text.hpp"

namespace millfield {

inline constexpr std::size_t max_file_bytes = 2'000'000'000;

/// A file's bytes. Throws InputError if it is missing, or is larger than `most_file_bytes`.
[[nodiscard]] LargeVector<char> read_file(const std::filesystem::path& path);

/// The text of a file, however it was saved. Throws InputError as `read_file` does, and if the file
/// is not text.
[[nodiscard]] SourceText load_text(const std::filesystem::path& path);

/// The same for bytes that are already in memory.
[[nodiscard]] SourceText decode_text(std::string name, std::string_view bytes);

[[nodiscard]] bool is_text(std::string_view bytes);

/// For a parser that insists on it. A file that is not UTF-8 is taken to be Latin-1.
[[nodiscard]] std::string utf8_of(const SourceText& file);

}  // namespace millfield
