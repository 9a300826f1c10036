#pragma once

// Sound jobs of the kinds that shops run every day. Tests run them small for their answers, and
// benchmarks at full size for their times.

#include <filesystem>
#include <span>

namespace millfield::test {

struct ShopJob {
    const char* name;
    /// Writes the job and its files into a folder, and returns the job file. `scale` multiplies the
    /// number of features or passes.
    std::filesystem::path (*write)(const std::filesystem::path& folder, double scale);
};

[[nodiscard]] std::span<const ShopJob> shop_jobs();

}  // namespace millfield::test
