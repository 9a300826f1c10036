#pragma once

// Character encodings. ICU recognises and converts them, and nothing else in the tree does.

#include <string>
#include <string_view>

#include "core/support/large_vector.hpp"

namespace millfield {

/// How the bytes of one file stand for its text. UTF-16 and UTF-32 are "wide", and are converted to
/// and from UTF-8. Every other encoding in use (UTF-8, Latin-1, Shift-JIS, GBK) contains ASCII,
/// which is all that the syntax of an NC program needs, so its bytes serve as they are.
class Encoding {
public:
    /// The encoding of the file that starts with `bytes`.
    explicit Encoding(std::string_view bytes);

    [[nodiscard]] bool is_wide() const { return unit_size_ > 1; }
    /// The bytes of the file's byte order mark, which is not part of its text. It is 0 without one.
    [[nodiscard]] std::size_t mark_size() const { return mark_size_; }

    /// The text of the file `bytes`, without its mark or an incomplete last code unit.
    [[nodiscard]] LargeVector<char> decode(std::string_view bytes) const;
    /// The bytes that a piece of text has in the file.
    [[nodiscard]] std::string encode(std::string_view text) const;

private:
    std::string name_;
    std::size_t unit_size_ = 1;
    std::size_t mark_size_ = 0;
};

[[nodiscard]] bool is_utf8(std::string_view bytes);
[[nodiscard]] LargeVector<char> latin1_to_utf8(std::string_view bytes);

}  // namespace millfield
