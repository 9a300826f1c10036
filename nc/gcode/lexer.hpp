#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nc/text.hpp"

namespace millfield::gcode {

struct Word {
    double value;
    char letter;  ///< a capital
    bool has_point;
};

/// Appends the words of the line at `at` and moves `at` to its '\n'. Returns false, somewhere
/// within the line, if it holds anything but letters with short numbers. Nearly every line of a
/// long program passes, and the rest go through `strip`.
[[nodiscard]] bool lex_plain_line(const char*& at, std::vector<Word>& words);

struct Stripped {
    /// In capitals, without blanks or comments.
    std::string code;
    /// These point into the line.
    std::vector<std::string_view> comments;
    /// A comment's bracket was never closed, so it ran to the end of the line.
    bool unclosed = false;
};

[[nodiscard]] Stripped strip(std::string_view line);

/// Removes the number at the front of stripped code. Throws Fault.
[[nodiscard]] Decimal take_number(std::string_view& code);

}  // namespace millfield::gcode
