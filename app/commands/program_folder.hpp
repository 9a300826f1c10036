#pragma once

#include <filesystem>

namespace millfield {

/// Of the running program. Empty where the system does not tell.
[[nodiscard]] inline std::filesystem::path program_folder() {
    std::error_code unknown;
    return std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
}

}  // namespace millfield
