#include "nc/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/diagnostic.hpp"
#include "nc/text.hpp"

namespace millfield {
namespace {

using namespace std::string_view_literals;
using Bytes = LargeVector<char>;

constexpr std::size_t sample_size = 4096;
constexpr char end_of_dos_file = '\x1a';

std::string_view view_of(const Bytes& bytes) {
    return {bytes.data(), bytes.size()};
}

struct Encoding {
    std::size_t unit_size = 1;
    bool big_endian = false;
};

/// UTF-16 without its mark still shows itself: nearly every other byte of an NC file is zero.
Encoding encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
    if (bytes.starts_with("\xFF\xFE")) return {2, false};
    if (bytes.starts_with("\xFE\xFF")) return {2, true};
    const std::size_t pairs = std::min(bytes.size(), sample_size) / 2;
    std::size_t little = 0;
    std::size_t big = 0;
    for (std::size_t i = 0; i < pairs; ++i) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    }
    return 2 * std::max(little, big) > pairs ? Encoding{2, big > little} : Encoding{};
}

/// The code unit that `bytes` start with.
std::uint32_t first_unit(std::string_view bytes, Encoding encoding) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < encoding.unit_size; ++i) {
        const std::size_t place = encoding.big_endian ? i : encoding.unit_size - 1 - i;
        code = code << 8U | static_cast<unsigned char>(bytes[place]);
    }
    return code;
}

unsigned utf8_size(std::uint32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

void append_utf8(std::uint32_t code, Bytes& out) {
    const unsigned more = utf8_size(code) - 1;
    const std::uint32_t lead = more == 0 ? 0 : 0xFF80U >> more;
    out.push_back(static_cast<char>(lead | code >> (6 * more)));
    for (unsigned i = more; i-- > 0;) {
        out.push_back(static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU)));
    }
}

Bytes narrowed(std::string_view wide, Encoding encoding) {
    Bytes out;
    out.reserve(wide.size() / encoding.unit_size + 1);
    std::uint32_t high_surrogate = 0;
    for (; wide.size() >= encoding.unit_size; wide.remove_prefix(encoding.unit_size)) {
        const std::uint32_t code = first_unit(wide, encoding);
        if (code >> 10U == 0xD800U >> 10U) {
            high_surrogate = code & 0x3FFU;
        } else if (code >> 10U == 0xDC00U >> 10U) {
            append_utf8(0x10000 + (high_surrogate << 10U | (code & 0x3FFU)), out);
        } else {
            append_utf8(code, out);
        }
    }
    return out;
}

bool is_utf8(std::string_view text) {
    int awaited = 0;
    for (const char c : text) {
        const int ones = std::countl_one(static_cast<unsigned char>(c));
        if ((awaited > 0) != (ones == 1) || ones > 4) return false;
        awaited = awaited > 0 ? awaited - 1 : std::max(ones - 1, 0);
    }
    return awaited == 0;
}

bool looks_binary(std::string_view text) {
    // A punched tape's leader is blank, so zeros at either end say nothing.
    const std::size_t first = std::min(text.find_first_not_of('\0'), text.size());
    text = text.substr(first, sample_size);
    text = text.substr(0, text.find_last_not_of("\0\x1a"sv) + 1);
    const auto controls = std::ranges::count_if(text, [](char c) {
        return static_cast<unsigned char>(c) < ' ' && c != '\n' && (c == 0 || !is_blank(c));
    });
    return static_cast<std::size_t>(controls) > text.size() / 50 + 2;
}

/// A carriage return ends a line unless a line feed is about to, or has just done so.
void end_lines_with_feeds(Bytes& bytes) {
    const std::string_view text = view_of(bytes);
    for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at)) {
        const std::size_t end = std::min(text.find_first_not_of('\r', at), text.size());
        const bool fed =
            (end < text.size() && text[end] == '\n') || (at > 0 && text[at - 1] == '\n');
        if (!fed) std::fill(bytes.data() + at, bytes.data() + end, '\n');
        at = end;
    }
    if (bytes.empty() || bytes.back() != '\n') bytes.push_back('\n');
}

[[noreturn]] void refuse_size(const std::string& name) {
    throw InputError({name}, fmt::format("the file is larger than the limit of {} bytes; divide it",
                                         TextFile::most_bytes));
}

/// `expected` is the size of a regular file. A pipe has none, and is read until it ends.
Bytes read_all(std::ifstream& file, const std::string& name, std::size_t expected) {
    Bytes bytes;
    for (std::size_t room = expected + sample_size; file; room = bytes.size()) {
        const std::size_t before = bytes.size();
        bytes.resize(before + room);
        touch_pages(bytes.data() + before, room);
        file.read(bytes.data() + before, static_cast<std::streamsize>(room));
        bytes.resize(before + static_cast<std::size_t>(file.gcount()));
        if (bytes.size() > TextFile::most_bytes) refuse_size(name);
    }
    if (file.bad()) throw InputError({name}, "reading the file failed; check its disk or share");
    return bytes;
}

/// Walks through a file's bytes by the offsets of its TextFile::text().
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

std::string spliced(std::string_view bytes, std::span<const Splice> splices) {
    ByteWalk walk(bytes);
    const std::string_view usual_end = walk.line_end().empty() ? "\n" : walk.line_end();
    std::string out(walk.take_mark());
    for (const Splice& splice : splices) {
        out += walk.take_until(splice.at);
        walk.take_until(splice.at + splice.length);
        for (const char& c : splice.text) {
            const std::string_view text = c == '\n' ? walk.line_end() : std::string_view(&c, 1);
            walk.append_encoded(text.empty() ? usual_end : text, out);
        }
    }
    return out.append(walk.rest());
}

TextFile::TextFile(std::string name, Bytes bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)) {
    const Encoding encoding = encoding_of(text());
    if (encoding.unit_size > 1) bytes_ = narrowed(text(), encoding);
    if (text().starts_with("\xEF\xBB\xBF")) bytes_.erase(bytes_.begin(), bytes_.begin() + 3);
    if (looks_binary(text())) {
        throw InputError({name_}, "this is not a text file; give an NC program or a job file");
    }
    while (!bytes_.empty() && (bytes_.back() == end_of_dos_file || bytes_.back() == 0)) {
        bytes_.pop_back();
    }
    end_lines_with_feeds(bytes_);
}

std::string TextFile::utf8() const {
    return std::string(is_utf8(text()) ? text() : view_of(narrowed(text(), {})));
}

TextFile TextFile::of_bytes(std::string name, std::string_view bytes) {
    return {std::move(name), Bytes(bytes.begin(), bytes.end())};
}

bool TextFile::is_text(std::string_view bytes) {
    const std::string_view start = bytes.substr(0, sample_size);
    const Encoding encoding = encoding_of(start);
    return !looks_binary(encoding.unit_size > 1 ? view_of(narrowed(start, encoding)) : start);
}

TextFile TextFile::load(const std::filesystem::path& path) {
    return {path.string(), read_file(path)};
}

Bytes read_file(const std::filesystem::path& path) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) {
        throw InputError({path.string()}, "this is a folder; give a file");
    }
    const std::size_t size = std::filesystem::file_size(path, error);
    if (!error && size > TextFile::most_bytes) refuse_size(path.string());
    std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw InputError({path.string()}, fmt::format("cannot open the file: {}; check the path",
                                                      std::generic_category().message(errno)));
    }
    return read_all(file, path.string(), error ? 0 : size);
}

}  // namespace millfield
