#pragma once

// Runs another program, and measures its time and memory.

#include <filesystem>
#include <string>
#include <vector>

namespace millfield::bench {

struct ProcessCost {
    double seconds = 0;
    /// The peak resident size. It is never less than this process's own size, which a child
    /// inherits.
    double peak_mb = 0;
    bool was_stopped = false;
};

/// Runs a program, with its standard output in `output`. Throws if it fails. Exit status 1 only
/// means that `millfield` has findings, and is not a failure. If `limit_s` is not 0, the program is
/// stopped after so long.
ProcessCost run_process(std::vector<std::string> words, const std::filesystem::path& output,
                        unsigned limit_s = 0);

}  // namespace millfield::bench
