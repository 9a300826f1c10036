#pragma once

// Measures the error of `probe` on random rays, against brute force.

#include "benchmarks/support/material_oracle.hpp"

namespace millfield::bench {

struct RayErrors {
    /// The number of rays that met a milled surface. The others met uncut stock, or nothing.
    std::size_t milled_hits = 0;
    /// The number of rays that passed through material, or stopped with no surface within 1 µm.
    std::size_t wrong = 0;
    /// The greatest distance from a hit to the true surface, along the normal, in mm.
    double worst = 0;

    void add(const RayErrors& other);
};

/// Casts `count` rays at the part. `oracle` must hold the moves that made it.
[[nodiscard]] RayErrors ray_errors_of(const Workpiece& part, const MaterialOracle& oracle,
                                      int count, test::Rng& rng);

}  // namespace millfield::bench
