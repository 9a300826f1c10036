#pragma once

// Round numbers for axes, and their text.

#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// The greatest 1, 2 or 5 times a power of ten that is no more than `most`.
[[nodiscard]] double round_step(double most);

struct Tick {
    double value = 0;
    std::string label;
};

/// Round values within `span`, with at most `most` steps to its length.
[[nodiscard]] std::vector<Tick> ticks_in(Span span, double most);
/// From 0 to the first round value that holds `greatest`, which must be positive.
[[nodiscard]] std::vector<Tick> ticks_up_to(double greatest, double most);
/// The same as `ticks_in`, in steps and words that suit a clock.
[[nodiscard]] std::vector<Tick> clock_ticks_in(Span span_s, double most);

/// Never as -0.00, which the skin would make of every surface at zero.
[[nodiscard]] std::string fixed_text(double value, int decimals);
/// Three digits or the whole number, and never an exponent.
[[nodiscard]] std::string rounded_text(double value);
/// As m:ss or h:mm:ss, with tenths if they are asked for.
[[nodiscard]] std::string clock_text(double seconds, bool tenths = false);

}  // namespace millfield
