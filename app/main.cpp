#include <unistd.h>

#include <csignal>
#include <iostream>

#include "app/commands.hpp"

namespace {

millfield::Progress progress;  // NOLINT(*-non-const-global-variables): a signal handler needs it.

/// The work unwinds, which removes unfinished files. A second signal ends it at once.
void cancel_on(int signal) {
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { progress.cancel(); };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(signal, &action, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
    cancel_on(SIGINT);
    cancel_on(SIGTERM);
    millfield::Console console(std::cout, std::cerr, progress, isatty(STDERR_FILENO) != 0);
    return millfield::run_command_line({argv + 1, argv + argc}, console);
}
