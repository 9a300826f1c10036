#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "nc/gcode/lexer.hpp"

namespace millfield::gcode {

/// G codes that exclude each other.
enum class Group : std::uint8_t {
    motion,
    cycle,
    cycle_return,
    one_shot,
    machine_position,
    plane,
    units,
    distance,
    arc_distance,
    polar,
    feed_mode,
    compensation,
    length_offset,
    work_offset,
    dynamic_offset,
    rotation,
    no_effect,  ///< these change how a machine moves and not where, or cancel what is never on
    count,
};

/// A G code in tenths, so that G43.4 is 434.
using Code = int;

consteval Code operator""_g(unsigned long long number) {
    return static_cast<Code>(10 * number);
}

consteval Code operator""_g(long double number) {
    return static_cast<Code>(100 * number + 1) / 10;
}

[[nodiscard]] std::string name_of(Code code);

/// A set of addresses: the capital letters, and LinuxCNC's polar words @ and ^.
using Letters = std::uint32_t;

[[nodiscard]] constexpr Letters letter_bit(char letter) {
    return 1U << static_cast<unsigned>(letter - '@');
}

[[nodiscard]] constexpr Letters letters_in(std::string_view letters) {
    Letters set = 0;
    for (const char letter : letters) set |= letter_bit(letter);
    return set;
}

/// The words of one line, sorted for the interpreter. It notes which words are read, so that none
/// can be passed over in silence.
class Block {
public:
    /// Throws ParseError for an unknown G code and for a letter that comes twice.
    explicit Block(std::span<const Word> words);

    [[nodiscard]] bool has(char letter) const { return has_any(letter_bit(letter)); }
    [[nodiscard]] bool has_any(Letters set) const { return (letters_ & set) != 0; }
    [[nodiscard]] bool has_point(char letter) const { return (pointed_ & letter_bit(letter)) != 0; }

    /// For a letter that the block has.
    [[nodiscard]] double take(char letter) {
        accept(letter_bit(letter));
        return values_[letter - '@'];
    }
    [[nodiscard]] double take_or(char letter, double fallback) {
        return has(letter) ? take(letter) : fallback;
    }
    /// Throws ParseError unless the word is there, and is a whole number from `least` to `most`.
    [[nodiscard]] int take_whole(char letter, int least, int most);
    /// Counts these letters as read.
    void accept(Letters set) { unread_ &= ~set; }
    [[nodiscard]] Letters unread() const { return unread_; }

    [[nodiscard]] std::optional<Code> code(Group group) const {
        const auto index = static_cast<unsigned>(group);
        return (groups_ >> index & 1U) != 0 ? std::optional(codes_[index]) : std::nullopt;
    }
    /// Whether it has no G code but one of motion.
    [[nodiscard]] bool sets_no_mode() const { return groups_ <= 1; }
    /// A code that a later one of its group has replaced, as happens on a Fanuc control.
    [[nodiscard]] std::optional<Code> overruled() const { return overruled_; }
    [[nodiscard]] std::span<const double> m_codes() const { return {m_codes_.data(), m_count_}; }

private:
    void add_g(double number);

    Letters letters_ = 0;
    Letters unread_ = 0;
    Letters pointed_ = 0;
    std::uint32_t groups_ = 0;
    std::size_t m_count_ = 0;
    std::optional<Code> overruled_;
    std::array<double, 32> values_;
    std::array<Code, static_cast<std::size_t>(Group::count)> codes_;
    std::array<double, 8> m_codes_;
};

}  // namespace millfield::gcode
