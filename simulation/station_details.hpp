#pragma once

#include "analysis/engagement/engagement.hpp"
#include "analysis/forces/forces.hpp"
#include "machine/timeline.hpp"

namespace millfield {

/// How hard the cutter works at one station.
struct StationLoad {
    double removal_cm3_min = 0;
    /// None without a material.
    std::optional<CuttingLoad> load{};
    /// Material is met with the spindle stopped, for which the model has no force.
    bool is_spindle_stopped = false;
};

/// All that is shown of one station.
struct StationDetails {
    Station station;
    /// The engaged surface: thin slices, and flat faces.
    std::vector<Band> bands{};
    std::vector<Zone> zones{};
    StationLoad station_load{};
};

/// None if the job says nothing of its material. Throws InputError if it says too little.
[[nodiscard]] std::optional<ForceCoefficients> coefficients_if_given(const Material& material,
                                                                     Warnings& warnings);

/// Measures a job's stations at their programmed pace. What it refers to must outlive it.
struct StationSampler {
    const Operation& operation;
    const Timeline& timeline;
    std::optional<ForceCoefficients> coefficients;

    /// Whether a cutter is on a move that has stations.
    [[nodiscard]] bool has_station(Moment moment) const;
    [[nodiscard]] StationDetails details_at(Moment moment, ContactFinder& finder) const;
    [[nodiscard]] StationLoad load_at(const Contact& contact) const;
};

}  // namespace millfield
