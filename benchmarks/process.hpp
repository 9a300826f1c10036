#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace millfield::bench {

struct Cost {
    double seconds = 0;
    /// Never less than what this process holds at the time, which its child starts with.
    double peak_mb = 0;
};

/// Runs a program, with its standard output in `output`. Throws if it fails. Status 1, which is
/// that of findings, is no failure.
Cost run_process(std::vector<std::string> words, const std::filesystem::path& output);

}  // namespace millfield::bench
