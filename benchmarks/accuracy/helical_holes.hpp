#pragma once

// Compares the engaged area in helical holes with the closed form of Wang's thesis, in the three
// test cases of its section 5.4.

#include <array>
#include <filesystem>

namespace millfield::bench {

/// The error of each case's area, as a fraction of the closed form. Jobs are written into `folder`.
[[nodiscard]] std::array<double, 3> helical_hole_errors(const std::filesystem::path& folder);

}  // namespace millfield::bench
