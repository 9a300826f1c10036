#pragma once

// Groups findings for a reader: a crash that lasts many moves is one incident, and only the first
// few incidents of each kind are listed.

#include <span>
#include <vector>

#include "analysis/finding.hpp"

namespace millfield {

/// Collisions of one kind on neighbouring moves, or one region that is off the design.
struct Incident {
    Finding worst;
    std::size_t findings = 1;
    /// The lowest and the highest line of its findings.
    std::uint32_t first_line = 0;
    std::uint32_t last_line = 0;
};

struct IncidentList {
    /// The first few of each kind and the deepest, in the order of the findings.
    std::vector<Incident> listed;
    /// The number of findings that are in none of those.
    std::size_t unlisted = 0;
};

/// Collisions must be in the order of their moves.
[[nodiscard]] IncidentList list_incidents(std::span<const Finding> findings);

}  // namespace millfield
