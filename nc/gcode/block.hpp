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
    one_shot,
    plane,
    units,
    distance,
    arc_distance,
    feed_mode,
    compensation,
    length_offset,
    work_offset,
    no_effect,  ///< these change how a machine moves, and not where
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

/// A set of address letters.
using Letters = std::uint32_t;

[[nodiscard]] constexpr Letters letters_in(std::string_view letters) {
    Letters set = 0;
    for (const char letter : letters) set |= 1U << static_cast<unsigned>(letter - 'A');
    return set;
}

/// The words of one line, sorted for the interpreter.
class Block {
public:
    /// Throws Fault for an unknown G code and for words that contradict each other.
    explicit Block(std::span<const Word> words);

    [[nodiscard]] Letters letters() const { return letters_; }
    [[nodiscard]] bool has(char letter) const { return (letters_ & letters_in({&letter, 1})) != 0; }
    [[nodiscard]] bool has_any(Letters set) const { return (letters_ & set) != 0; }
    /// For a letter that the block has.
    [[nodiscard]] double operator[](char letter) const { return values_[letter - 'A']; }
    [[nodiscard]] double value_or(char letter, double fallback) const {
        return has(letter) ? (*this)[letter] : fallback;
    }
    [[nodiscard]] bool has_point(char letter) const {
        return (pointed_ & letters_in({&letter, 1})) != 0;
    }
    /// Throws Fault unless the word is a whole number from `least` to `most`.
    [[nodiscard]] int whole(char letter, int least, int most) const;

    [[nodiscard]] std::optional<Code> code(Group group) const {
        const auto index = static_cast<unsigned>(group);
        return (groups_ >> index & 1U) != 0 ? std::optional(codes_[index]) : std::nullopt;
    }
    /// Whether it has no G code but one of motion.
    [[nodiscard]] bool sets_no_mode() const { return groups_ <= 1; }
    [[nodiscard]] std::span<const double> m_codes() const { return {m_codes_.data(), m_count_}; }

private:
    void add_g(double number);

    Letters letters_ = 0;
    Letters pointed_ = 0;
    std::uint32_t groups_ = 0;
    std::size_t m_count_ = 0;
    std::array<double, 26> values_;
    std::array<Code, static_cast<std::size_t>(Group::count)> codes_;
    std::array<double, 8> m_codes_;
};

}  // namespace millfield::gcode
