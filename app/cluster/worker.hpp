#pragma once

// A rank of millfield-mpi other than 0. It reads the job, and computes shards until it is told to
// stop. It prints nothing and writes no file.

#include "app/cluster/protocol.hpp"

namespace millfield::cluster {

/// Throws Cancelled.
void run_worker(const Communicator& communicator, const std::vector<std::string>& arguments,
                Progress& progress);

}  // namespace millfield::cluster
