#pragma once

// The engagement and the load at one moment of a job, for a plot or for the viewer.

#include <optional>
#include <vector>

#include "analysis/engagement/engagement.hpp"
#include "analysis/forces/forces.hpp"
#include "machine/timeline.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// How hard the cutter works at one station.
struct StationLoad {
    double removal_cm3_min = 0;
    /// None without a material.
    std::optional<CuttingLoad> load{};
    /// The tool meets material with the spindle stopped, for which the model has no force.
    bool is_spindle_stopped = false;
};

/// All that is shown of one station.
struct StationDetails {
    Station station;
    /// The engaged surface, as thin slices and flat faces.
    std::vector<Band> bands{};
    std::vector<Zone> zones{};
    StationLoad station_load{};
};

/// None if the job says nothing of its material. Throws InputError if it says too little.
[[nodiscard]] std::optional<ForceCoefficients> coefficients_if_given(const Material& material,
                                                                     Warnings& warnings);

/// Evaluates single stations of a job at its programmed feeds. What it refers to must outlive it.
struct StationSampler {
    const Operation& operation;
    const Timeline& timeline;
    /// Without them no force is computed.
    std::optional<ForceCoefficients> coefficients;

    /// Whether at this moment a cutter is on a move that has stations.
    [[nodiscard]] bool has_station(Moment moment) const;
    /// `has_station(moment)` must hold. `finder` may start at any earlier move.
    [[nodiscard]] StationDetails details_at(Moment moment, ContactFinder& finder) const;
    /// The same for a caller that has no part yet. It cuts `blank` up to the moment first.
    [[nodiscard]] StationDetails details_at(Moment moment, const Workpiece& blank,
                                            Progress& progress) const;
    [[nodiscard]] StationLoad load_at(const Contact& contact) const;
};

}  // namespace millfield
