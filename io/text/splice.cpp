#include "io/text/splice.hpp"

#include "core/support/assert.hpp"
#include "io/text/encoding.hpp"

namespace millfield {
namespace {

/// The end of the first line of `text`, or `otherwise` if that line has none.
std::string_view first_line_end(std::string_view text, std::string_view otherwise) {
    const std::size_t end = text.find_first_of("\r\n");
    if (end == std::string_view::npos) return otherwise;
    if (text[end] == '\n') return "\n";
    const std::size_t next = text.find_first_not_of('\r', end);
    return next != std::string_view::npos && text[next] == '\n' ? "\r\n" : "\r";
}

std::string with_line_ends(std::string_view text, std::string_view line_end) {
    std::string result;
    for (const char& c : text) result += c == '\n' ? line_end : std::string_view(&c, 1);
    return result;
}

/// Removes and returns the first `size` bytes, or all if there are fewer.
std::string_view take_prefix(std::string_view& bytes, std::size_t size) {
    const std::string_view prefix = bytes.substr(0, size);
    bytes.remove_prefix(prefix.size());
    return prefix;
}

}  // namespace

std::string spliced(std::string_view bytes, std::span<const TextEdit> edits) {
    const Encoding encoding(bytes);
    const LargeVector<char> decoded = encoding.decode(bytes);
    std::string_view text(decoded.data(), decoded.size());
    const std::string_view usual_line_end = first_line_end(text, "\n");
    // Text is encoded only to learn its size. The bytes come from the file, so that even an invalid
    // code unit stays as it was.
    const auto take_bytes_of = [&](std::size_t text_size) {
        return take_prefix(bytes, encoding.encode(take_prefix(text, text_size)).size());
    };
    std::string result(take_prefix(bytes, encoding.mark_size()));
    std::size_t done = 0;
    for (const TextEdit& edit : edits) {
        MILLFIELD_ASSERT(edit.at >= done);
        result += take_bytes_of(edit.at - done);
        take_bytes_of(edit.length);
        done = edit.at + edit.length;
        result += encoding.encode(with_line_ends(edit.text, first_line_end(text, usual_line_end)));
    }
    return result.append(bytes);
}

}  // namespace millfield
