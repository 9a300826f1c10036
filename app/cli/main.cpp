// The program `millfield`.

#include <unistd.h>

#include <iostream>

#include "app/cli/command_line.hpp"
#include "app/cli/signals.hpp"

int main(int argc, char** argv) {
    millfield::Console console(std::cout, std::cerr, millfield::interruptible_progress(),
                               isatty(STDERR_FILENO) != 0);
    return millfield::run_command_line({argv + 1, argv + argc}, console);
}
