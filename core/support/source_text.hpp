#pragma once

// The text of a program or another file, in memory, with the index of its lines. io/text makes one
// from a file's bytes.

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "core/support/large_vector.hpp"

namespace millfield {

/// A named text. It never changes, so copies share its memory and threads may use it at once.
class SourceText {
public:
    /// `text` has less than 4 GB, and each of its lines ends in '\n', perhaps after '\r'. It is
    /// UTF-8 or another 8-bit encoding that contains ASCII. Where the other characters matter, use
    /// `as_utf8` or `printable` from io/text.
    SourceText(std::string name, LargeVector<char> text);

    /// The name that messages give, usually a file's path.
    [[nodiscard]] const std::string& name() const;
    [[nodiscard]] std::string_view text() const;

    /// The offset in `text()` of each line, and then that of the end. The first call builds this
    /// index, on all threads.
    [[nodiscard]] std::span<const std::uint32_t> line_starts() const;
    [[nodiscard]] std::uint32_t line_count() const;
    /// A line, counted from 1, without its line end.
    [[nodiscard]] std::string_view line(std::uint32_t number) const;

private:
    struct Shared;

    std::shared_ptr<Shared> shared_;
};

/// A change to a SourceText: `text` takes the place of `length` bytes at the offset `at`.
struct TextEdit {
    std::size_t at = 0;
    std::size_t length = 0;
    std::string text;
};

}  // namespace millfield
