#pragma once

#include "analysis/engagement/contact.hpp"
#include "analysis/forces/materials.hpp"
#include "core/model/operation.hpp"

namespace millfield {

/// How fast a move is made.
struct MoveTiming {
    /// Of the whole move. Half the duration is twice the feed.
    double duration_s = 0;
    /// Negative for M4.
    double spindle_rpm = 0;
};

/// As programmed, without acceleration.
[[nodiscard]] MoveTiming timing_of(const Operation& operation, std::size_t move);

/// On the tool, in the station's frame, over one turn of the spindle.
struct CuttingLoad {
    Vec3 mean_n = Vec3::Zero();
    double peak_n = 0;
    double torque_mean_nm = 0;
    double power_mean_w = 0;
    double chip_max = 0;
};

/// `contact` is from Feeler::contact. With no duration or a stopped spindle, the load is zero.
[[nodiscard]] CuttingLoad load_of(const Contact& contact, const Tool& tool,
                                  const ForceCoefficients& coefficients, MoveTiming timing);

/// On the tool, in the station's frame, at one angle of the spindle.
struct InstantLoad {
    Vec3 force_n = Vec3::Zero();
    double torque_nm = 0;
};

/// At `count` even steps of one turn. At the first, a flute's end at the tip points along +y.
[[nodiscard]] std::vector<InstantLoad> loads_over_turn(const Contact& contact, const Tool& tool,
                                                       const ForceCoefficients& coefficients,
                                                       MoveTiming timing, std::size_t count);

}  // namespace millfield
