#include "app/cli/signals.hpp"

#include <csignal>

namespace millfield {

Progress& interruptible_progress() {
    static Progress progress;
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { progress.cancel(); };
    // Without SA_RESTART, the signal also ends a wait for the other end of a pipe.
    action.sa_flags = static_cast<int>(SA_RESETHAND);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // Under nohup SIGHUP is ignored, and must stay so.
    struct sigaction hangup{};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
    return progress;
}

}  // namespace millfield
