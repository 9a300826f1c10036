#pragma once

// Checks the zones of `engage` against brute force, at every degree in the middle of every slice.

#include "benchmarks/support/material_oracle.hpp"
#include "simulation/engage.hpp"

namespace millfield::bench {

/// Counts of the points of the cutter that were sampled.
struct ZoneErrors {
    /// The points that are engaged by the zones, by brute force or by both.
    std::size_t engaged = 0;
    /// The points that are engaged by only one of the two.
    std::size_t wrong = 0;

    void add(const ZoneErrors& other);
};

/// All stations that `request` asks for, with their zones.
[[nodiscard]] std::vector<ZoneRecord> zone_records_of(const PreparedJob& job,
                                                      EngagementRequest request);

/// Checks `count` stations, which are drawn at random from those that `request` asks for.
[[nodiscard]] ZoneErrors zone_errors_of(const PreparedJob& job, const EngagementRequest& request,
                                        int count, test::Rng& rng);

}  // namespace millfield::bench
