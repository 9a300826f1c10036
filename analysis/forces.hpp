#pragma once

#include "analysis/contact.hpp"
#include "core/job.hpp"

namespace millfield {

/// The mechanistic model's coefficients: tangential, radial and axial.
struct Coefficients {
    Vec3 cutting_n_mm2;
    Vec3 edge_n_mm;
};

/// Throws InputError if the material does not give them.
[[nodiscard]] Coefficients coefficients_of(const Material& material);

/// How fast a move is made.
struct Pace {
    /// Of the whole move. Half the duration is twice the feed.
    double duration_s = 0;
    /// Negative for M4.
    double spindle_rpm = 0;
};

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

}  // namespace millfield
