// The program millfield-mpi, which runs `engage` and `forces` on many processes. protocol.hpp says
// how they work together.

#include <unistd.h>

#include <iostream>

#include "app/cli/command_line.hpp"
#include "app/cli/signals.hpp"
#include "app/cluster/coordinator.hpp"
#include "app/cluster/worker.hpp"

int main(int argc, char** argv) {
    using namespace millfield;
    using namespace millfield::cluster;

    Progress& progress = interruptible_progress();
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    const Communicator communicator(progress);
    // A launcher reports the worst status, so the workers leave that to the coordinator.
    int status = 0;
    try {
        if (communicator.rank() == coordinator_rank) {
            Console console(std::cout, std::cerr, progress, isatty(STDERR_FILENO) != 0);
            status = run_coordinator(communicator, arguments, console);
        } else {
            run_worker(communicator, arguments, progress);
        }
    } catch (const Cancelled&) {
        // This is also how a launcher says that a rank is lost, so none can be waited for.
        if (communicator.ranks() > 1) Communicator::abort(exit_interrupted);
        status = exit_interrupted;
    }
    Communicator::close();
    return status;
}
