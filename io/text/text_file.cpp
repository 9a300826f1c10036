#include "io/text/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/support/diagnostic.hpp"
#include "core/support/text.hpp"
#include "io/text/encoding.hpp"

namespace millfield {
namespace {

using namespace std::string_view_literals;
using Bytes = LargeVector<char>;

/// The first bytes, this many, decide whether a file is text.
constexpr std::size_t sample_size = 4096;
constexpr char end_of_dos_file = '\x1a';

std::string_view view_of(const Bytes& bytes) {
    return {bytes.data(), bytes.size()};
}

/// Whether more than about 2 % of the start of `text` is control characters.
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

/// Makes every line end in LF, the last one too. A CR that is not next to an LF is a line end, as
/// on old Macs and some controls, and is replaced in place so that no offset changes.
void normalise_line_ends(Bytes& bytes) {
    const std::string_view text = view_of(bytes);
    for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at)) {
        const std::size_t end = std::min(text.find_first_not_of('\r', at), text.size());
        const bool has_line_feed =
            (end < text.size() && text[end] == '\n') || (at > 0 && text[at - 1] == '\n');
        if (!has_line_feed) std::fill(bytes.data() + at, bytes.data() + end, '\n');
        at = end;
    }
    if (bytes.empty() || bytes.back() != '\n') bytes.push_back('\n');
}

[[noreturn]] void refuse_size(const std::string& name) {
    throw InputError({name}, fmt::format("the file is larger than the limit of {} bytes; divide it",
                                         max_file_bytes));
}

/// `expected` is the size of a regular file. A pipe has none, and is read until it ends.
Bytes read_all(std::ifstream& file, const std::string& name, std::size_t expected) {
    // Spare room lets the first read find the end, and holds a line end that may be added.
    constexpr std::size_t spare_bytes = 4096;
    Bytes bytes;
    for (std::size_t room = expected + spare_bytes; file; room = bytes.size()) {
        const std::size_t before = bytes.size();
        bytes.resize(before + room);
        touch_pages(bytes.data() + before, room);
        file.read(bytes.data() + before, static_cast<std::streamsize>(room));
        bytes.resize(before + static_cast<std::size_t>(file.gcount()));
        if (bytes.size() > max_file_bytes) refuse_size(name);
    }
    if (file.bad()) throw InputError({name}, "reading the file failed; check its disk or share");
    return bytes;
}

SourceText text_of(std::string name, Bytes bytes) {
    const Encoding encoding(view_of(bytes));
    if (encoding.is_wide()) {
        bytes = encoding.decode(view_of(bytes));
    } else {
        bytes.erase(bytes.begin(),
                    bytes.begin() + static_cast<std::ptrdiff_t>(encoding.mark_size()));
    }
    if (looks_binary(view_of(bytes))) {
        throw InputError({name}, "this is not a text file; give an NC program or a job file");
    }
    while (!bytes.empty() && (bytes.back() == end_of_dos_file || bytes.back() == 0)) {
        bytes.pop_back();
    }
    normalise_line_ends(bytes);
    return {std::move(name), std::move(bytes)};
}

}  // namespace

SourceText as_utf8(const SourceText& file) {
    return is_utf8(file.text()) ? file : SourceText(file.name(), latin1_to_utf8(file.text()));
}

SourceText decode_text(std::string name, std::string_view bytes) {
    return text_of(std::move(name), Bytes(bytes.begin(), bytes.end()));
}

bool is_text(std::string_view bytes) {
    const std::string_view start = bytes.substr(0, sample_size);
    return !looks_binary(view_of(Encoding(start).decode(start)));
}

SourceText load_text(const std::filesystem::path& path) {
    return text_of(path.string(), read_file(path));
}

Bytes read_file(const std::filesystem::path& path) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) {
        throw InputError({path.string()}, "this is a folder; give a file");
    }
    const std::size_t size = std::filesystem::file_size(path, error);
    if (!error && size > max_file_bytes) refuse_size(path.string());
    std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw InputError({path.string()}, fmt::format("cannot open the file: {}; check the path",
                                                      std::generic_category().message(errno)));
    }
    return read_all(file, path.string(), error ? 0 : size);
}

}  // namespace millfield
