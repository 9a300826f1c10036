// millfield-view: the viewer's event loop. It sleeps until there is input or finished work, and
// draws a frame only when something has changed.

#include <fmt/core.h>

#include <iostream>
#include <thread>

#include "app/cli/command_line.hpp"
#include "app/cli/signals.hpp"
#include "app/commands/program_folder.hpp"
#include "app/window/screen.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield::window {
namespace {

/// Dear ImGui needs this many frames after an event to settle a layout that fits its contents.
constexpr int frames_after_event = 3;
/// The time between frames while something moves by itself, such as a progress bar.
constexpr double animation_period_s = 0.05;
/// Limits the frame rate where the display does not, as with software rendering.
constexpr double min_frame_s = 1.0 / 60;

/// The examples lie beside an installed program, or above the build folder.
std::filesystem::path examples_folder() {
    const std::filesystem::path installed = program_folder() / "../share/millfield/examples";
    std::error_code ignored;
    return is_directory(installed, ignored) ? installed : program_folder() / "../examples";
}

/// Runs until the user quits. Throws Cancelled once a signal has cancelled `interruption`.
void run_event_loop(Window& window, Screen& screen, const Progress& interruption) {
    Stopwatch watch;
    double undrawn_s = 0;
    for (int frames_owed = frames_after_event; !screen.context().should_quit;) {
        const bool animating = screen.is_animating();
        const Events events = window.wait(frames_owed > 0 ? 0
                                          : animating     ? animation_period_s
                                                          : viewer::Session::watch_period_s);
        interruption.check();
        const double seconds = watch.lap();
        undrawn_s += seconds;
        const bool changed = screen.update(seconds);
        if (events.any || screen.is_animating() != animating) frames_owed = frames_after_event;
        if (frames_owed == 0 && !changed && !(animating && undrawn_s >= animation_period_s))
            continue;
        Stopwatch frame;
        window.frame(screen.context().zoom, [&] { screen.draw(events); });
        window.set_title(screen.title());
        // The extra update hands what the user has just done to the other threads before this one
        // sleeps.
        frames_owed =
            std::max(frames_owed - 1, screen.update(0) || Screen::is_layout_changing() ? 1 : 0);
        undrawn_s = 0;
        std::this_thread::sleep_for(std::chrono::duration<double>(min_frame_s - frame.lap()));
    }
}

void run_viewer(const JobSource& source, const PictureRequest& initial_view, Console& console) {
    try {
        Window window;
        Screen screen(source, initial_view, examples_folder());
        run_event_loop(window, screen, console.progress());
    } catch (const DisplayError& error) {
        throw InputError({}, fmt::format("{}; to draw a picture without a window, run: {}",
                                         error.message(), picture_command));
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
