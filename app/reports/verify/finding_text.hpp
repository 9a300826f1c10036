#pragma once

// Findings as a reader wants them: folded, few, and in words.

#include <span>
#include <string>
#include <vector>

#include "analysis/finding.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

/// Like collisions on neighbouring moves, or one region that is off the design.
struct Incident {
    Finding worst;
    std::size_t findings = 1;
    /// The lowest and the highest.
    std::uint32_t first_line = 0;
    std::uint32_t last_line = 0;
};

struct IncidentList {
    /// In the order of the findings: the first few of each kind, and its deepest.
    std::vector<Incident> listed;
    /// The findings that are in none of those.
    std::size_t unlisted = 0;
};

/// Collisions must be in the order of their moves.
[[nodiscard]] IncidentList list_incidents(std::span<const Finding> findings);

/// No place for uncut stock. `programs` is Work::programs.
[[nodiscard]] Location location_of(const Finding& finding, std::span<const std::string> programs);

/// A few words for a list, as "Rapid through material".
[[nodiscard]] std::string title_of(const Finding& finding);
/// As "0.020 mm deep".
[[nodiscard]] std::string measure_of(const Finding& finding);
/// As "X10.000 Y4.500 Z-2.000".
[[nodiscard]] std::string place_of(const Finding& finding);
/// As "worst of 40 moves on lines 12 to 51". Empty for a single finding.
[[nodiscard]] std::string extent_of(const Incident& incident);
/// All of these, after its title.
[[nodiscard]] std::string sentence_of(const Incident& incident);

}  // namespace millfield
