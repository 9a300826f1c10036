#pragma once

#include "app/cluster/protocol.hpp"

namespace millfield::cluster {

/// The life of a rank other than 0: it reads the job, and fills shares until it is told to leave.
/// It prints nothing and writes no file. Throws Cancelled.
void run_worker(const Communicator& communicator, const std::vector<std::string>& arguments,
                Progress& progress);

}  // namespace millfield::cluster
