#pragma once

// Round values for the axes of charts, and the formatting of numbers and times in labels.

#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// The greatest number of the form 1, 2 or 5 times a power of ten that is at most `limit`.
[[nodiscard]] double round_step(double limit);

/// A labelled value on an axis.
struct Tick {
    double value = 0;
    std::string label;
};

/// The round values within `span`, at a step that divides it into at most `max_steps` parts.
[[nodiscard]] std::vector<Tick> ticks_in(Span span, double max_steps);
/// The ticks from 0 to the first round value at or above `max_value`, which must be positive.
[[nodiscard]] std::vector<Tick> ticks_up_to(double max_value, double max_steps);
/// Like `ticks_in` for a span of seconds, with the steps and labels of a clock.
[[nodiscard]] std::vector<Tick> clock_ticks_in(Span span_s, double max_steps);

/// Formats with a fixed number of decimals, and never as -0.00. A cut surface at zero is computed a
/// hair below it.
[[nodiscard]] std::string fixed_text(double value, int decimals);
/// Formats to three significant digits, or as a whole number if it has more, and never with an
/// exponent.
[[nodiscard]] std::string rounded_text(double value);
/// Formats a time as m:ss or h:mm:ss, with tenths of a second if asked.
[[nodiscard]] std::string clock_text(double seconds, bool tenths = false);

}  // namespace millfield
