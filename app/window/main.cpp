#include <iostream>

#include "app/cli/command_line.hpp"
#include "app/cli/option_values.hpp"
#include "app/cli/signals.hpp"
#include "app/window/screen.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield::window {
namespace {

/// Dear ImGui needs this many frames after an event to settle a layout that fits its contents.
constexpr int frames_after_event = 3;
constexpr double tick_s = 0.05;
/// Where the display does not pace the frames, as in software, this does.
constexpr double shortest_frame_s = 1.0 / 60;

void run_viewer(const Options& options, Console& console) {
    static_cast<void>(shot_of(options));  // A bad option is refused before any window opens.
    Window window;
    Screen screen(options);
    Stopwatch watch;
    double undrawn_s = 0;
    for (int owed = frames_after_event; !screen.context().done;) {
        const bool animating = screen.is_animating();
        const Events events = window.wait(owed > 0    ? 0
                                          : animating ? tick_s
                                                      : viewer::Session::watch_period_s);
        console.progress().check();
        const double seconds = watch.lap();
        undrawn_s += seconds;
        const bool changed = screen.update(seconds);
        if (events.any || screen.is_animating() != animating) owed = frames_after_event;
        if (owed == 0 && !changed && !(animating && undrawn_s >= tick_s)) continue;
        Stopwatch frame;
        window.frame(screen.context().zoom, [&] { screen.draw(events); });
        window.set_title(screen.title());
        // What the user has just done is handed to the other threads before this one rests.
        owed = std::max(owed - 1, screen.update(0) || Screen::is_unsettled() ? 1 : 0);
        undrawn_s = 0;
        std::this_thread::sleep_for(std::chrono::duration<double>(shortest_frame_s - frame.lap()));
    }
}

}  // namespace
}  // namespace millfield::window

int main(int argc, char** argv) {
    using namespace millfield;
    std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.empty() || arguments[0] != "view") arguments.insert(arguments.begin(), "view");
    Console console(std::cout, std::cerr, interruptible_progress(), false);
    return run_command_line(arguments, console, window::run_viewer);
}
