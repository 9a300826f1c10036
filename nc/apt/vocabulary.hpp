#pragma once

// What can be told from APT's words without running them.

#include "core/model/job.hpp"
#include "nc/apt/record.hpp"

namespace millfield::apt {

/// Whether the file is APT or CLSF, judged by what it holds and not by its name.
[[nodiscard]] bool is_apt(std::string_view text);

/// NX writes no UNITS record, but its feeds tell.
[[nodiscard]] std::optional<Units> units_of_feeds(std::string_view text);

/// For a record that is not run: nothing if it is known to be harmless, and else a warning. Throws
/// Fault if it may change the motion.
[[nodiscard]] std::optional<std::string> doubt_about(const Record& record);

/// From SolidWorks CAM's "INSERT/Stock Size X85. Y38. Z48.". Zero for any other record.
[[nodiscard]] Vec3 stock_size_in(const Record& record);

}  // namespace millfield::apt
