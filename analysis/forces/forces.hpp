#pragma once

#include "analysis/engagement/contact.hpp"
#include "core/model/job.hpp"
#include "core/model/operation.hpp"

namespace millfield {

/// The mechanistic model's coefficients: tangential, radial and axial.
struct Coefficients {
    Vec3 cutting_n_mm2;
    Vec3 edge_n_mm;
    /// Kienzle's exponent: the cutting force grows as the chip's thickness to the power 1 - mc.
    double mc = 0;
};

/// Tells the user what was fitted, assumed or taken from a preset. Throws InputError if the
/// material does not give them.
[[nodiscard]] Coefficients coefficients_of(const Material& material, Warnings& warnings);

/// How fast a move is made.
struct Pace {
    /// Of the whole move. Half the duration is twice the feed.
    double duration_s = 0;
    /// Negative for M4.
    double spindle_rpm = 0;
};

/// As programmed, without acceleration.
[[nodiscard]] Pace pace_of(const Operation& operation, std::size_t move);

/// On the tool, in the station's frame, over one turn of the spindle.
struct Load {
    Vec3 mean_n = Vec3::Zero();
    double peak_n = 0;
    double torque_mean_nm = 0;
    double power_mean_w = 0;
    double chip_max = 0;
};

/// `contact` is from Feeler::contact. With no duration or a stopped spindle, the load is zero.
[[nodiscard]] Load load_of(const Contact& contact, const Tool& tool,
                           const Coefficients& coefficients, Pace pace);

/// On the tool, in the station's frame, at one angle of the spindle.
struct InstantLoad {
    Vec3 force_n = Vec3::Zero();
    double torque_nm = 0;
};

/// At `count` even steps of one turn. At the first, a flute's end at the tip points along +y.
[[nodiscard]] std::vector<InstantLoad> turn_of(const Contact& contact, const Tool& tool,
                                               const Coefficients& coefficients, Pace pace,
                                               std::size_t count);

}  // namespace millfield
