#include "nc/gcode/lexed_text.hpp"

#include <algorithm>
#include <utility>

#include "core/support/parallel.hpp"

namespace millfield::gcode {
namespace {

constexpr std::size_t page_bytes = 32768;
constexpr std::size_t pages_at_once = 32;

}  // namespace

Tape::Tape(SourceText file) : file_(std::move(file)) {
    for (std::string_view rest = file_.text(); !rest.empty();) {
        const std::size_t size = rest.find('\n', std::min(page_bytes, rest.size() - 1)) + 1;
        pages_.emplace_back().text = rest.substr(0, size);
        rest.remove_prefix(size);
    }
    parallel_for(pages_.size(), [&](std::size_t index) {
        std::uint32_t count = 0;
        for (const char c : pages_[index].text) count += c == '\n' ? 1 : 0;
        pages_[index].line_count = count;
    });
    for (Page& page : pages_) {
        page.first_line = line_count_ + 1;
        line_count_ += page.line_count;
    }
    lex_ahead(0);
    turn_to(1);
}

void Tape::lex(Page& page) {
    // On this thread's stack, so that neighbouring pages do not share a cache line as they grow.
    std::vector<Mark> marks = std::move(page.lexed.marks);
    std::vector<Word> words = std::move(page.lexed.words);
    marks.clear();
    words.clear();
    const char* const begin = page.text.data();
    const auto mark_at = [&](const char* at) {
        return Mark{static_cast<std::uint32_t>(at - begin),
                    static_cast<std::uint32_t>(words.size()), true};
    };
    const char* at = begin;
    for (; at != begin + page.text.size(); ++at) {
        marks.push_back(mark_at(at));
        if (lex_plain_line(at, words)) continue;
        marks.back().plain = false;
        words.resize(marks.back().word);
        at = begin + page.text.find('\n', at - begin);
    }
    marks.push_back(mark_at(at));
    page.lexed = {std::move(marks), std::move(words)};
}

void Tape::turn_to(std::uint32_t number) {
    const std::size_t page =
        std::ranges::upper_bound(pages_, number, {}, &Page::first_line) - pages_.begin() - 1;
    jumped_ = jumped_ || page - page_ > 1;
    page_ = page;
    if (page >= ahead_) {
        lexing_.wait();
        lex_ahead(page + pages_at_once);
    }
    if (pages_[page].lexed.marks.empty()) lex(pages_[page]);
}

void Tape::lex_ahead(std::size_t first) {
    ahead_ = first;
    for (std::size_t index = first; index < std::min(first + pages_at_once, pages_.size());
         ++index) {
        if (!pages_[index].lexed.marks.empty()) continue;
        if (!jumped_ && index >= 2 * pages_at_once) {
            std::swap(pages_[index].lexed, pages_[index - 2 * pages_at_once].lexed);
        }
        lexing_.run([&page = pages_[index]] { lex(page); });
    }
}

}  // namespace millfield::gcode
