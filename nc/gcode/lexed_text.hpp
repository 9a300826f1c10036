#pragma once

// The words of a program's plain lines, in any order. Lexing takes most of the time of reading, so
// other threads do it ahead of the line that is running.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/support/assert.hpp"
#include "core/support/source_text.hpp"
#include "core/support/task_group.hpp"
#include "nc/gcode/lexer.hpp"

namespace millfield::gcode {

/// The text is divided into pages of lines. While one batch of pages runs, the next is lexed. A
/// page that a jump leads to is lexed on demand.
class LexedText {
public:
    explicit LexedText(SourceText source);

    [[nodiscard]] const SourceText& source() const { return source_; }
    [[nodiscard]] std::uint32_t line_count() const { return line_count_; }

    /// The words of a line, counted from 1, if it is plain. They stay valid until the next call.
    [[nodiscard]] std::optional<std::span<const Word>> plain_words(std::uint32_t line) {
        MILLFIELD_ASSERT(line >= 1 && line <= line_count_);
        const std::size_t index = (line - 1) / lines_per_page;
        if (index != present_) open_page(index);
        const Page& page = pages_[index];
        const LineWords* entry = &page.lines[(line - 1) % lines_per_page];
        if (!entry->is_plain) return std::nullopt;
        return std::span(page.words.data() + entry[0].first, entry[1].first - entry[0].first);
    }

private:
    /// That is about 32 kB of CAM's output.
    static constexpr std::uint32_t lines_per_page = 1024;

    struct LineWords {
        /// The index of the line's first word in its page.
        std::uint32_t first;
        bool is_plain;
    };

    struct Page {
        /// One entry for each line, and one for the end. It is empty until the page is lexed.
        std::vector<LineWords> lines;
        std::vector<Word> words;
    };

    void lex_page(std::size_t index);
    void open_page(std::size_t index);
    void start_batch(std::size_t first);

    SourceText source_;
    std::uint32_t line_count_;
    std::vector<Page> pages_;
    std::size_t present_ = 0;
    /// Until the program jumps, the pages that have run give their memory to those ahead.
    bool has_jumped_ = false;
    /// Other threads may be at work on the pages from this one on.
    std::size_t batch_start_ = 0;
    /// It comes last, so that its tasks end before the pages do.
    TaskGroup lexing_;
};

}  // namespace millfield::gcode
