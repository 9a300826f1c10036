#pragma once

#include "app/cluster/protocol.hpp"

namespace millfield::cluster {

/// The life of rank 0: it gives out shares, fills some itself, writes the files and says all that
/// there is to say. Returns the exit status once the hands have left. Throws Cancelled.
[[nodiscard]] int run_coordinator(const Communicator& communicator,
                                  const std::vector<std::string>& arguments, Console& console);

}  // namespace millfield::cluster
