#pragma once

// Hands `millfield view` over to millfield-view. That is a program of its own, so that millfield
// needs no library of windows or graphics.

#include <string>
#include <vector>

namespace millfield {

/// Replaces this process with the viewer. Throws InputError if that is missing.
[[noreturn]] void launch_viewer(std::vector<std::string> arguments);

}  // namespace millfield
