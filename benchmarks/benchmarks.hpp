#pragma once

#include <filesystem>

namespace millfield::bench {

/// Writes design.stl beside the job: a fine mesh of the part that it makes.
void write_design(const std::filesystem::path& job);

/// Each prints its figures.
void compare_renderers(const std::filesystem::path& job);
void time_comparison(const std::filesystem::path& job);
void drive_viewer(const std::filesystem::path& job);

}  // namespace millfield::bench
