#include "app/cli/signals.hpp"

#include <csignal>
#include <initializer_list>

namespace millfield {

Progress& interruptible_progress() {
    static Progress progress;
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { progress.cancel(); };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
    return progress;
}

}  // namespace millfield
