#pragma once

#include <filesystem>

namespace millfield::bench {

/// Each writes a job and its program into a folder, and returns the job file. They have the stock,
/// tools and move counts of the parts in Sullivan et al., with shapes of our own.
std::filesystem::path write_mask(const std::filesystem::path& folder);
std::filesystem::path write_dome(const std::filesystem::path& folder);

/// Writes design.stl beside the job: a fine mesh of the part that it makes.
void write_design(const std::filesystem::path& job);

/// Each prints its figures.
void compare_renderers(const std::filesystem::path& job);
void time_comparison(const std::filesystem::path& job);
void drive_viewer(const std::filesystem::path& job);

}  // namespace millfield::bench
