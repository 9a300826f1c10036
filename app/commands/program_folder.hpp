#pragma once

// Where the running program lies, to find the programs and examples that are installed with it.

#include <filesystem>

namespace millfield {

/// It is empty where the system does not tell.
[[nodiscard]] inline std::filesystem::path program_folder() {
    std::error_code unknown;
    return std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
}

}  // namespace millfield
