#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/support/source_text.hpp"
#include "core/support/task_group.hpp"
#include "nc/gcode/lexer.hpp"

namespace millfield::gcode {

struct Line {
    std::string_view text;
    /// All that the line holds, if it is plain.
    std::span<const Word> words;
    bool plain;
};

/// The lines of a program, in any order. Lexing takes most of the time of reading, so other threads
/// do it a megabyte ahead.
class Tape {
public:
    explicit Tape(SourceText file);

    [[nodiscard]] const SourceText& file() const { return file_; }
    [[nodiscard]] std::uint32_t line_count() const { return line_count_; }

    /// Counted from 1. The words stay valid until the next call.
    [[nodiscard]] Line line(std::uint32_t number) {
        if (number - pages_[page_].first_line >= pages_[page_].line_count) turn_to(number);
        const Page& page = pages_[page_];
        const Mark* mark = &page.lexed.marks[number - page.first_line];
        return {{page.text.data() + mark[0].offset, mark[1].offset - mark[0].offset - 1},
                {page.lexed.words.data() + mark[0].word, mark[1].word - mark[0].word},
                mark[0].plain};
    }

private:
    /// Where a line starts in its page's text and words.
    struct Mark {
        std::uint32_t offset;
        std::uint32_t word;
        bool plain;
    };

    struct Lexed {
        std::vector<Mark> marks;
        std::vector<Word> words;
    };

    struct Page {
        std::string_view text;
        std::uint32_t first_line = 0;
        std::uint32_t line_count = 0;
        Lexed lexed;
    };

    static void lex(Page& page);
    void turn_to(std::uint32_t number);
    void lex_ahead(std::size_t first);

    SourceText file_;
    std::vector<Page> pages_;
    std::size_t page_ = 0;
    std::uint32_t line_count_ = 0;
    /// Until the program jumps, pages behind it hand their memory to those ahead.
    bool jumped_ = false;
    /// The pages from this one on may be in other threads' hands.
    std::size_t ahead_ = 0;
    TaskGroup lexing_;
};

}  // namespace millfield::gcode
