#pragma once

#include "core/support/progress.hpp"

namespace millfield {

/// One that SIGINT and SIGTERM cancel. The work then unwinds, which removes unfinished files. A
/// second signal ends the program at once.
[[nodiscard]] Progress& interruptible_progress();

}  // namespace millfield
