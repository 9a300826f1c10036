#pragma once

// Turns the signals that ask a program to stop into the cancelling of its work.

#include "core/support/progress.hpp"

namespace millfield {

/// A Progress that SIGINT, SIGTERM and SIGHUP cancel. The work then unwinds, which removes
/// unfinished files. The same signal a second time ends the program at once.
[[nodiscard]] Progress& interruptible_progress();

}  // namespace millfield
