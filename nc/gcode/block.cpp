#include "nc/gcode/block.hpp"

#include <cmath>

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

std::optional<Group> group_of(Code code) {
    // clang-format off
    switch (code) {
        case 0_g: case 1_g: case 2_g: case 3_g: return Group::motion;
        case 73_g: case 74_g: case 76_g: case 80_g: case 81_g: case 82_g: case 83_g: case 84_g:
        case 84.2_g: case 84.3_g: case 85_g: case 86_g: case 87_g: case 88_g: case 89_g:
            return Group::cycle;
        case 98_g: case 99_g: return Group::cycle_return;
        case 4_g: case 10_g: case 28_g: case 30_g: case 33.1_g: case 52_g: case 53.1_g: case 92_g:
        case 92.1_g: case 92.2_g: case 92.3_g:
            return Group::one_shot;
        case 53_g: return Group::machine_position;
        case 17_g: case 18_g: case 19_g: return Group::plane;
        case 20_g: case 21_g: case 70_g: case 71_g: return Group::units;
        case 90_g: case 91_g: return Group::distance;
        case 90.1_g: case 91.1_g: return Group::arc_distance;
        case 15_g: case 16_g: return Group::polar;
        case 93_g: case 94_g: case 95_g: return Group::feed_mode;
        case 40_g: case 41_g: case 42_g: case 41.1_g: case 42.1_g: return Group::compensation;
        case 43_g: case 43.1_g: case 43.2_g: case 43.4_g: case 44_g: case 49_g: case 234_g:
            return Group::length_offset;
        case 54_g: case 55_g: case 56_g: case 57_g: case 58_g: case 59_g: case 59.1_g: case 59.2_g:
        case 59.3_g: case 54.1_g: case 154_g:
            return Group::work_offset;
        case 254_g: case 255_g: return Group::dynamic_offset;
        case 68_g: case 68.2_g: case 69_g: return Group::rotation;
        case 5_g: case 5.1_g: case 8_g: case 9_g: case 13.1_g: case 28.1_g: case 30.1_g: case 50_g:
        case 50.1_g: case 61_g: case 61.1_g: case 62_g: case 63_g: case 64_g: case 67_g: case 97_g:
        case 103_g: case 187_g:
            return Group::no_effect;
        default: break;
    }
    // clang-format on
    const bool haas_offset = code >= 110_g && code <= 129_g && code % 1_g == 0;
    return haas_offset ? std::optional(Group::work_offset) : std::nullopt;
}

}  // namespace

std::string name_of(Code code) {
    return fmt::format("G{:g}", code / 10.0);
}

Block::Block(std::span<const Word> words) {
    for (const Word& word : words) {
        if (word.letter == 'G') {
            add_g(word.value);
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
        pointed_ |= word.has_point ? letter_bit(word.letter) : 0;
    }
    unread_ = letters_ & ~letters_in("GMNO");
}

void Block::add_g(double number) {
    const Code given =
        number >= 0 && number < 10000 ? static_cast<Code>(number * 100 + 1) / 10 : -1;
    const std::optional<Group> group = group_of(given);
    if (!group || std::abs(number * 10 - given) > 1e-6) {
        throw ParseError(
            "G{:g} is not a code that Millfield knows, and it may change the motion; "
            "remove it if it does not",
            number);
    }
    if (code(*group).value_or(given) != given && *group != Group::no_effect)
        overruled_ = code(*group);
    groups_ |= 1U << static_cast<unsigned>(*group);
    codes_[static_cast<std::size_t>(*group)] = given;
}

int Block::take_whole(char letter, int least, int most) {
    if (!has(letter)) throw ParseError("the line needs a {} word; add it", letter);
    const double value = take(letter);
    if (value < least || value > most || std::abs(value - std::round(value)) > 1e-4) {
        throw ParseError("{}{:g} must be a whole number from {} to {}", letter, value, least, most);
    }
    return static_cast<int>(std::lround(value));
}

}  // namespace millfield::gcode
