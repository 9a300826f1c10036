#pragma once

// Small helpers for parsers: ASCII characters, fields and numbers. Unlike those of the C library,
// they are the same in every locale.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace millfield {

[[nodiscard]] constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr char upper(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

[[nodiscard]] constexpr bool is_letter(char c) {
    return upper(c) >= 'A' && upper(c) <= 'Z';
}

/// Whether `c` is white space within a line. That includes the codes that serial links and DOS
/// leave in a file: NUL, DC1 to DC4 and Ctrl-Z.
[[nodiscard]] constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == 0 ||
           (c >= '\x11' && c <= '\x14') || c == '\x1a';
}

[[nodiscard]] inline std::string upper(std::string_view text) {
    std::string capitals(text);
    for (char& c : capitals) c = upper(c);
    return capitals;
}

[[nodiscard]] inline std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Removes and returns what comes before the first `separator`, and removes that too.
inline std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view head = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(head.size() + 1, text.size()));
    return head;
}

/// The trimmed fields between separators.
[[nodiscard]] inline std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> fields(std::ranges::count(text, separator) + 1);
    for (std::string_view& field : fields) field = trimmed(take_until(text, separator));
    return fields;
}

/// A user's text in single quotes, for a message. It is cut short if it is long, and each control
/// character becomes '?'.
[[nodiscard]] std::string quote(std::string_view text);

/// Reads the whole of `text` as a finite number, which may have an exponent.
[[nodiscard]] inline std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole = error == std::errc() && end == text.data() + text.size();
    return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// A number, and whether it was written with a decimal point, which matters to some controls.
struct Decimal {
    double value;
    bool has_point;
};

/// Reads a number such as -12.5 of up to 15 digits, and moves `at` past it. Returns nothing for any
/// other, and leaves `at` alone. This is the fast path of the NC readers: the digits and the power
/// of ten are both exact in a double, so one division rounds correctly. There is no check for the
/// end of the text, so a line end must follow.
[[nodiscard]] inline std::optional<Decimal> take_short_decimal(const char*& at) {
    static constexpr std::array<double, 16> tens = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char* next = at;
    const bool negative = *next == '-';
    next += negative || *next == '+' ? 1 : 0;
    std::uint64_t digits = 0;
    const auto take_digits = [&] {
        const char* first = next;
        for (; is_digit(*next); ++next) digits = 10 * digits + static_cast<unsigned>(*next - '0');
        return static_cast<std::size_t>(next - first);
    };
    const std::size_t whole = take_digits();
    const bool has_point = *next == '.';
    next += has_point ? 1 : 0;
    const std::size_t decimals = has_point ? take_digits() : 0;
    if (whole + decimals == 0 || whole + decimals >= tens.size()) return std::nullopt;
    at = next;
    const auto signed_digits = static_cast<std::int64_t>(negative ? 0 - digits : digits);
    return Decimal{static_cast<double>(signed_digits) / tens[decimals], has_point};
}

}  // namespace millfield
