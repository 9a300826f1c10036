#pragma once

#include <functional>

namespace CLI {
class App;
}

namespace millfield {

/// Shows `reader` the commands and options of `millfield`, as its parser has them.
void read_description(const std::function<void(const CLI::App&)>& reader);

}  // namespace millfield
