#pragma once

// Rank 0 of millfield-mpi. It hands out the shards, computes some itself, writes the files, and
// prints all messages.

#include "app/cluster/protocol.hpp"

namespace millfield::cluster {

/// Returns the exit status once the workers have stopped. Throws Cancelled.
[[nodiscard]] int run_coordinator(const Communicator& communicator,
                                  const std::vector<std::string>& arguments, Console& console);

}  // namespace millfield::cluster
