#pragma once

#include <filesystem>

#include "benchmarks/brep/booleans.hpp"

namespace millfield::brep {

/// A job that both kernels cut, and the methods that are tried on it.
struct Event {
    std::string name;
    Box stock;
    Toolpath path;
    /// The one that is expected to win comes first.
    std::vector<Method> methods;
    /// The shares of the time limit that each method gets, and that the best then gets.
    double heat_share = 0;
    double final_share = 0;
};

/// The pocket, the finish and the helix. Their programs are written into `scratch`.
[[nodiscard]] std::vector<Event> make_events(const std::filesystem::path& scratch);

}  // namespace millfield::brep
