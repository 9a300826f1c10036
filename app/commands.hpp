#pragma once

#include "app/console.hpp"
#include "app/options.hpp"

namespace millfield {

void run_simulate(const Options& options, Console& console);
void run_moves(const Options& options, Console& console);
void run_probe(const Options& options, Console& console);

/// Does what the arguments ask, and returns the exit status.
[[nodiscard]] int run_command_line(const std::vector<std::string>& arguments, Console& console);

}  // namespace millfield
