#include "nc/gcode/block.hpp"

#include <cmath>

#include "core/support/assert.hpp"
#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

/// No G code has a higher number. The bound keeps the conversion to an int defined.
constexpr double max_g_number = 10'000;
/// A G word may be this many tenths off its code, since a macro may have computed it.
constexpr double g_code_tolerance = 1e-6;
/// A word that must be a whole number may likewise be this far off one.
constexpr double whole_number_tolerance = 1e-4;

}  // namespace

Block::Block(std::span<const Word> words) {
    for (const Word& word : words) {
        MILLFIELD_ASSERT(word.letter >= '@' && word.letter <= '^');
        if (word.letter == 'G') {
            add_g_code(word.value);
        } else if (word.letter == 'M') {
            if (m_count_ == m_codes_.size()) throw ParseError("too many M codes; divide the line");
            m_codes_[m_count_++] = word.value;
        } else if (has(word.letter)) {
            throw ParseError("the line has two {} words; remove one or divide the line",
                             word.letter);
        } else {
            values_[word.letter - '@'] = word.value;
        }
        letters_ |= letter_bit(word.letter);
        with_point_ |= word.has_point ? letter_bit(word.letter) : 0;
    }
    unread_ = letters_ & ~letters_in("GMNO");
}

void Block::add_g_code(double number) {
    const GCode given =
        number >= 0 && number < max_g_number ? static_cast<GCode>(number * 100 + 1) / 10 : -1;
    const std::optional<ModalGroup> group = group_of(given);
    if (!group || std::abs(number * 10 - given) > g_code_tolerance) {
        throw ParseError(
            "G{:g} is not a code that Millfield knows, and it may change the motion; "
            "remove it if it does not",
            number);
    }
    if (code(*group).value_or(given) != given && *group != ModalGroup::no_effect)
        overruled_ = code(*group);
    groups_ |= 1U << static_cast<unsigned>(*group);
    codes_[static_cast<std::size_t>(*group)] = given;
}

int Block::take_whole(char letter, int min, int max) {
    if (!has(letter)) throw ParseError("the line needs a {} word; add it", letter);
    const double value = take(letter);
    if (value < min || value > max ||
        std::abs(value - std::round(value)) > whole_number_tolerance) {
        throw ParseError("{}{:g} must be a whole number from {} to {}", letter, value, min, max);
    }
    return static_cast<int>(std::lround(value));
}

}  // namespace millfield::gcode
