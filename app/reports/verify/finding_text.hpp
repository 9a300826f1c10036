#pragma once

// Findings and incidents in words, for the reports and the viewer.

#include <string>

#include "app/reports/verify/incidents.hpp"

namespace millfield {

/// A few words for a list, as "Rapid through material".
[[nodiscard]] std::string title_of(const Finding& finding);
/// As "0.020 mm deep".
[[nodiscard]] std::string measure_of(const Finding& finding);
/// As "X10.000 Y4.500 Z-2.000".
[[nodiscard]] std::string place_of(const Finding& finding);
/// As "worst of 40 moves on lines 12 to 51". It is empty for a single finding.
[[nodiscard]] std::string extent_of(const Incident& incident);
/// All four of these as one message.
[[nodiscard]] std::string sentence_of(const Incident& incident);

}  // namespace millfield
