#pragma once

#include <map>
#include <unordered_map>

#include "nc/gcode/lexed_text.hpp"

namespace millfield::gcode {

enum class Keyword : std::uint8_t {
    sub,
    endsub,
    call,
    return_,
    if_,
    elseif,
    else_,
    endif,
    do_,
    while_,
    endwhile,
    repeat,
    endrepeat,
    break_,
    continue_,
};

/// The start of a line of program flow: LinuxCNC's `o100 while`, or Fanuc's `WHILE [..] DO1` and
/// `END1`, which are put in the same terms.
struct Statement {
    std::string label;
    Keyword keyword;
    /// What follows the keyword, or for Fanuc the condition.
    std::string_view rest;
};

/// Removes a block-delete slash and a sequence number from stripped code.
[[nodiscard]] std::string_view without_prefix(std::string_view code);
[[nodiscard]] std::optional<Statement> statement_in(std::string_view code);

/// One file of a program, and the places in it that can be jumped to.
class Source {
public:
    explicit Source(SourceText file) : tape_(std::move(file)) {}

    [[nodiscard]] Tape& tape() { return tape_; }
    [[nodiscard]] const std::string& name() const { return tape_.file().name(); }

    /// For a line that is not plain. It stays valid until the next call.
    [[nodiscard]] const StrippedLine& stripped(std::uint32_t line);

    struct Mark {
        std::uint32_t line;
        Keyword keyword;
    };

    /// The nearest statement after or before `line` that has the label and one of the wanted
    /// keywords.
    [[nodiscard]] std::optional<Mark> next(const std::string& label, std::uint32_t line,
                                           std::initializer_list<Keyword> wanted);
    [[nodiscard]] std::optional<Mark> previous(const std::string& label, std::uint32_t line,
                                               std::initializer_list<Keyword> wanted);
    /// The line that starts with N or O and this number: the next one, or else the nearest before.
    [[nodiscard]] std::optional<std::uint32_t> numbered(char letter, double value,
                                                        std::uint32_t from);

    /// For Setting::program.
    std::uint32_t number = 0;

private:
    void index();
    void index_line(std::uint32_t line, std::string_view code);

    Tape tape_;
    bool indexed_ = false;
    std::map<std::string, std::vector<Mark>> statements_;
    std::map<std::pair<char, double>, std::vector<std::uint32_t>> numbers_;
    /// Lines are kept from the second time that they run.
    std::unordered_map<std::uint32_t, StrippedLine> kept_;
    StrippedLine latest_;
    std::uint32_t farthest_ = 0;
};

}  // namespace millfield::gcode
