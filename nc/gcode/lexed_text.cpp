#include "nc/gcode/lexed_text.hpp"

#include <algorithm>
#include <utility>

namespace millfield::gcode {
namespace {

/// A batch is about a megabyte of text: enough to keep several threads busy, and still in the cache
/// when it runs.
constexpr std::size_t pages_per_batch = 32;

}  // namespace

LexedText::LexedText(SourceText source)
    : source_(std::move(source)),
      line_count_(source_.line_count()),
      pages_(line_count_ / lines_per_page + 1) {
    start_batch(0);
    open_page(0);
}

void LexedText::lex_page(std::size_t index) {
    // The vectors grow on this thread's stack, since neighbouring pages share a cache line.
    Page page = std::move(pages_[index]);
    page.lines.clear();
    page.words.clear();
    const char* const text = source_.text().data();
    const std::span<const std::uint32_t> starts = source_.line_starts();
    const std::size_t end = std::min<std::size_t>((index + 1) * lines_per_page, line_count_);
    for (std::size_t line = index * lines_per_page; line < end; ++line) {
        const auto first = static_cast<std::uint32_t>(page.words.size());
        const bool is_plain = lex_plain_line(text + starts[line], page.words);
        if (!is_plain) page.words.resize(first);
        page.lines.push_back({first, is_plain});
    }
    page.lines.push_back({static_cast<std::uint32_t>(page.words.size()), false});
    pages_[index] = std::move(page);
}

void LexedText::open_page(std::size_t index) {
    has_jumped_ = has_jumped_ || index < present_ || index > present_ + 1;
    present_ = index;
    if (index >= batch_start_) {
        lexing_.wait();
        start_batch(index + pages_per_batch);
    }
    if (pages_[index].lines.empty()) lex_page(index);
}

void LexedText::start_batch(std::size_t first) {
    batch_start_ = first;
    for (std::size_t index = first; index < std::min(first + pages_per_batch, pages_.size());
         ++index) {
        if (!pages_[index].lines.empty()) continue;
        if (!has_jumped_ && index >= 2 * pages_per_batch)
            std::swap(pages_[index], pages_[index - 2 * pages_per_batch]);
        lexing_.run([this, index] { lex_page(index); });
    }
}

}  // namespace millfield::gcode
