#pragma once

// Forces: what force, torque and power does the cut at one station put on the tool?
//
// The model is mechanistic: each short piece of a flute that is engaged bears a cutting force that
// grows with its chip's thickness, and an edge force that does not. Both are integrated in closed
// form over the arcs of a Contact, so nothing is sampled along the flutes.
//
//   materials   the model's coefficients, from a job's material or from the table of presets
//   harmonics   the load on one piece of a flute, as a function of its angle
//   tooth_load  the sum over all bands and helical flutes, as a function of the spindle's angle

#include "analysis/engagement/contact.hpp"
#include "analysis/forces/materials.hpp"
#include "core/model/operation.hpp"

namespace millfield {

/// How fast a move is made.
struct MoveTiming {
    /// The duration of the whole move. Half the duration is twice the feed.
    double duration_s = 0;
    /// The spindle's speed, which is negative for M4.
    double spindle_rpm = 0;
};

/// A move's timing as it is programmed, without acceleration.
[[nodiscard]] MoveTiming timing_of(const Operation& operation, std::size_t move);

/// The load on the tool over one turn of the spindle, in the station's frame.
struct CuttingLoad {
    Vec3 mean_n = Vec3::Zero();
    /// The greatest magnitude of the force.
    double peak_n = 0;
    double torque_mean_nm = 0;
    double power_mean_w = 0;
    /// The greatest thickness of the uncut chip.
    double chip_max = 0;
};

/// The load at one station. `contact` is from ContactFinder::contact. With no duration or a stopped
/// spindle, the load is zero.
[[nodiscard]] CuttingLoad load_of(const Contact& contact, const Tool& tool,
                                  const ForceCoefficients& coefficients, MoveTiming timing);

/// The load on the tool at one angle of the spindle, in the station's frame.
struct InstantLoad {
    Vec3 force_n = Vec3::Zero();
    double torque_nm = 0;
};

/// The load at `count` even steps of one turn. At the first, one flute's end at the tip points
/// along +y.
[[nodiscard]] std::vector<InstantLoad> loads_over_turn(const Contact& contact, const Tool& tool,
                                                       const ForceCoefficients& coefficients,
                                                       MoveTiming timing, std::size_t count);

}  // namespace millfield
