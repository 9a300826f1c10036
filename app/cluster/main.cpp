#include <unistd.h>

#include <iostream>

#include "app/cli/commands.hpp"
#include "app/cli/signals.hpp"
#include "app/cluster/foreman.hpp"
#include "app/cluster/hand.hpp"

int main(int argc, char** argv) {
    using namespace millfield;
    using namespace millfield::cluster;

    Progress& progress = interruptible_progress();
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    const Post post(progress);
    // A launcher reports the worst status, so the hands leave that to the foreman.
    int status = 0;
    try {
        if (post.rank() == foreman_rank) {
            Console console(std::cout, std::cerr, progress, isatty(STDERR_FILENO) != 0);
            status = work_as_foreman(post, arguments, console);
        } else {
            work_as_hand(post, arguments, progress);
        }
    } catch (const Cancelled&) {
        // This is also how a launcher says that a rank is lost, so none can be waited for.
        if (post.ranks() > 1) Post::abort(interrupted);
        status = interrupted;
    }
    Post::close();
    return status;
}
