#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/large_vector.hpp"

namespace millfield {

/// Throws InputError if the file is missing, or is larger than TextFile::most_bytes.
[[nodiscard]] LargeVector<char> read_file(const std::filesystem::path& path);

/// A user's file, however it was saved: UTF-8, Latin-1, UTF-16 or UTF-32, with any line ends.
/// In `text()` every line ends in '\n', perhaps after '\r', and ASCII characters are single bytes.
class TextFile {
public:
    /// Throws InputError if the file is missing, is not text, or is larger than `most_bytes`.
    [[nodiscard]] static TextFile load(const std::filesystem::path& path);
    [[nodiscard]] static TextFile of_bytes(std::string name, std::string_view bytes);

    [[nodiscard]] static bool is_text(std::string_view bytes);

    static constexpr std::size_t most_bytes = 2'000'000'000;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string_view text() const { return {bytes_.data(), bytes_.size()}; }
    /// For a parser that insists on it. A file that is not UTF-8 is taken to be Latin-1.
    [[nodiscard]] std::string utf8() const;

private:
    TextFile(std::string name, LargeVector<char> bytes);

    std::string name_;
    LargeVector<char> bytes_;
};

}  // namespace millfield
