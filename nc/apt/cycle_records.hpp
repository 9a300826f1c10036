#pragma once

// Reads CYCLE records, and the feed in a CYCLE or a FEDRAT. CAM systems put the fields in
// different orders, with words or without.

#include <optional>

#include "nc/apt/record.hpp"
#include "nc/control/drilling.hpp"

namespace millfield::apt {

/// The cycle of a CYCLE record, with heights from the point of each hole. Throws ParseError if the
/// record gives no depth.
[[nodiscard]] DrillingCycle cycle_in(const Record& record, Units units);

/// The feed that a record gives beside a word for its unit, such as MMPM, if it does.
[[nodiscard]] std::optional<FeedRate> feed_named_in(const Record& record, Units units);

}  // namespace millfield::apt
