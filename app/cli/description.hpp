#pragma once

// Lets packaging/ read the commands and options, to write the man page and the shell completions.

#include <functional>

namespace CLI {
class App;
}

namespace millfield {

/// Calls `reader` with the parser of `millfield`, fully set up.
void read_description(const std::function<void(const CLI::App&)>& reader);

}  // namespace millfield
