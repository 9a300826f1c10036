#pragma once

// The jobs on which Millfield is compared with Open CASCADE.

#include <filesystem>

#include "benchmarks/brep/booleans.hpp"

namespace millfield::brep {

/// A job that both kernels cut, and the methods that are tried on it.
struct ComparedJob {
    std::string name;
    Box stock;
    Toolpath path;
    /// The method that is expected to be best comes first.
    std::vector<BooleanMethod> methods;
    /// The fraction of the time limit that each method's trial gets, and that a full run gets.
    double trial_share = 0;
    double full_run_share = 0;
};

/// Makes the pocket, the finish and the helix. Their programs are written into `scratch`.
[[nodiscard]] std::vector<ComparedJob> make_compared_jobs(const std::filesystem::path& scratch);

}  // namespace millfield::brep
