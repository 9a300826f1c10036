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

constexpr std::size_t sample_size = 4096;
constexpr char end_of_dos_file = '\x1a';

std::string_view view_of(const Bytes& bytes) {
    return {bytes.data(), bytes.size()};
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
                                         max_file_bytes));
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
        if (bytes.size() > max_file_bytes) refuse_size(name);
    }
    if (file.bad()) throw InputError({name}, "reading the file failed; check its disk or share");
    return bytes;
}

SourceText text_of(std::string name, Bytes bytes) {
    const Encoding encoding = encoding_of(view_of(bytes));
    if (encoding.unit_size > 1) bytes = narrowed(view_of(bytes), encoding);
    if (view_of(bytes).starts_with("\xEF\xBB\xBF")) bytes.erase(bytes.begin(), bytes.begin() + 3);
    if (looks_binary(view_of(bytes))) {
        throw InputError({name}, "this is not a text file; give an NC program or a job file");
    }
    while (!bytes.empty() && (bytes.back() == end_of_dos_file || bytes.back() == 0)) {
        bytes.pop_back();
    }
    end_lines_with_feeds(bytes);
    return {std::move(name), std::move(bytes)};
}

}  // namespace

std::string utf8_of(const SourceText& file) {
    return std::string(is_utf8(file.text()) ? file.text() : view_of(narrowed(file.text(), {})));
}

SourceText decode_text(std::string name, std::string_view bytes) {
    return text_of(std::move(name), Bytes(bytes.begin(), bytes.end()));
}

bool is_text(std::string_view bytes) {
    const std::string_view start = bytes.substr(0, sample_size);
    const Encoding encoding = encoding_of(start);
    return !looks_binary(encoding.unit_size > 1 ? view_of(narrowed(start, encoding)) : start);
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
