#include "nc/gcode/block.hpp"

#include <cmath>

#include "nc/fault.hpp"

namespace millfield::gcode {
namespace {

std::optional<Group> group_of(Code code) {
    // clang-format off
    switch (code) {
        case 0_g: case 1_g: case 2_g: case 3_g: return Group::motion;
        case 80_g: return Group::cycle;
        case 4_g: return Group::one_shot;
        case 17_g: case 18_g: case 19_g: return Group::plane;
        case 20_g: case 21_g: return Group::units;
        case 90_g: case 91_g: return Group::distance;
        case 90.1_g: case 91.1_g: return Group::arc_distance;
        case 94_g: return Group::feed_mode;
        case 40_g: return Group::compensation;
        case 43_g: case 49_g: return Group::length_offset;
        case 54_g: case 55_g: case 56_g: case 57_g: case 58_g: case 59_g: return Group::work_offset;
        case 61_g: case 61.1_g: case 64_g: case 98_g: case 99_g: return Group::no_effect;
        default: return std::nullopt;
    }
    // clang-format on
}

}  // namespace

std::string name_of(Code code) {
    return fmt::format("G{:g}", code / 10.0);
}

// NOLINTNEXTLINE(*-member-init): the bit sets say which elements hold a value.
Block::Block(std::span<const Word> words) {
    for (const Word& word : words) {
        const Letters letter = letters_in({&word.letter, 1});
        if (word.letter == 'G') {
            add_g(word.value);
        } else if (word.letter == 'M') {
            if (m_count_ == m_codes_.size()) throw Fault("too many M codes; divide the line");
            m_codes_[m_count_++] = word.value;
        } else if (has_any(letter)) {
            throw Fault("the line has two {} words; remove one or divide the line", word.letter);
        } else {
            values_[word.letter - 'A'] = word.value;
        }
        letters_ |= letter;
        pointed_ |= word.has_point ? letter : 0;
    }
}

void Block::add_g(double number) {
    const Code given =
        number >= 0 && number < 10000 ? static_cast<Code>(number * 100 + 1) / 10 : -1;
    const std::optional<Group> group = group_of(given);
    if (!group || std::abs(number * 10 - given) > 1e-6) {
        throw Fault(
            "G{:g} is not a code that Millfield knows, and it may change the motion; "
            "remove it if it does not",
            number);
    }
    const std::optional<Code> other = code(*group);
    if (other && *other != given && *group != Group::no_effect) {
        throw Fault("{} and {} contradict each other; keep one", name_of(*other), name_of(given));
    }
    groups_ |= 1U << static_cast<unsigned>(*group);
    codes_[static_cast<std::size_t>(*group)] = given;
}

int Block::whole(char letter, int least, int most) const {
    const double value = (*this)[letter];
    if (value < least || value > most || std::abs(value - std::round(value)) > 1e-4) {
        throw Fault("{}{:g} must be a whole number from {} to {}", letter, value, least, most);
    }
    return static_cast<int>(std::lround(value));
}

}  // namespace millfield::gcode
