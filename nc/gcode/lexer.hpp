#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/support/text.hpp"
#include "nc/control/word_address.hpp"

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

/// A word with its place in a line.
struct SpeltWord : Word {
    /// Its letter.
    const char* start;
    std::string_view number;
    int decimals;
};

/// A coordinate with more than these does not come back from millimetres as it was written.
inline constexpr int most_decimals = 9;

/// None if the line holds anything but comments and letters with numbers.
[[nodiscard]] std::optional<std::vector<SpeltWord>> spelling_of(std::string_view line);

}  // namespace millfield::gcode
