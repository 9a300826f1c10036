#include "io/text/splice.hpp"

#include "io/text/encoding.hpp"

namespace millfield {
namespace {

/// Walks through a file's bytes by the offsets of its SourceText::text().
class ByteWalk {
public:
    explicit ByteWalk(std::string_view bytes) : encoding_(encoding_of(bytes)), rest_(bytes) {}

    /// Takes the byte order mark, which is not part of the text.
    std::string_view take_mark() {
        const bool marked = encoding_.unit_size > 1 ? first_unit(rest_, encoding_) == 0xFEFF
                                                    : rest_.starts_with("\xEF\xBB\xBF");
        const std::string_view mark = take_until(marked ? 3 : 0);
        offset_ = 0;
        return mark;
    }

    std::string_view take_until(std::size_t offset) {
        const std::string_view from = rest_;
        for (; offset_ < offset && rest_.size() >= encoding_.unit_size;
             rest_.remove_prefix(encoding_.unit_size)) {
            const std::uint32_t code = first_unit(rest_, encoding_);
            const bool is_high = code >> 10U == 0xD800U >> 10U;
            const bool is_low = code >> 10U == 0xDC00U >> 10U;
            offset_ += encoding_.unit_size == 1 ? 1 : is_high ? 0 : is_low ? 4 : utf8_size(code);
        }
        return from.substr(0, from.size() - rest_.size());
    }

    [[nodiscard]] std::string_view rest() const { return rest_; }

    /// Of the line that the walk is in. Empty if it has none.
    [[nodiscard]] std::string_view line_end() const {
        bool returned = false;
        for (std::string_view rest = rest_; rest.size() >= encoding_.unit_size;
             rest.remove_prefix(encoding_.unit_size)) {
            const std::uint32_t code = first_unit(rest, encoding_);
            if (code == '\n') return returned ? "\r\n" : "\n";
            if (returned && code != '\r') break;
            returned = code == '\r';
        }
        return returned ? "\r" : "";
    }

    void append_encoded(std::string_view ascii, std::string& out) const {
        for (const char c : ascii) {
            out.append(encoding_.unit_size, '\0');
            out[out.size() - (encoding_.big_endian ? 1 : encoding_.unit_size)] = c;
        }
    }

private:
    Encoding encoding_;
    std::string_view rest_;
    std::size_t offset_ = 0;
};

}  // namespace

std::string spliced(std::string_view bytes, std::span<const TextEdit> splices) {
    ByteWalk walk(bytes);
    const std::string_view usual_end = walk.line_end().empty() ? "\n" : walk.line_end();
    std::string out(walk.take_mark());
    for (const TextEdit& splice : splices) {
        out += walk.take_until(splice.at);
        walk.take_until(splice.at + splice.length);
        for (const char& c : splice.text) {
            const std::string_view text = c == '\n' ? walk.line_end() : std::string_view(&c, 1);
            walk.append_encoded(text.empty() ? usual_end : text, out);
        }
    }
    return out.append(walk.rest());
}

}  // namespace millfield
